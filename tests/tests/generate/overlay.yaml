overlay: 1.0.0
info: { title: A better name, version: "1" }
actions:
  - target: $.components.schemas['bitrix.acme.parceldto']
    update: { x-b24-name: Crate }
