overlay: 1.0.0
info: { title: A mistake that the runner must catch, version: "1" }
actions:
  - target: $.components.schemas['bitrix.tasks.taskdto'].properties.title
    update: { type: integer }
