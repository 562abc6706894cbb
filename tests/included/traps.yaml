# What other generators have stumbled on, and the shapes that no bundled method has.
openapi: 3.0.0
paths:
  /shop.order.list:
    post:
      requestBody:
        content:
          application/json:
            schema:
              properties:
                select: { type: array, items: { type: string } }
                filter: { type: array }
                pagination: { properties: { limit: { type: integer } } }
      responses:
        "200":
          content:
            application/json:
              schema:
                properties:
                  result: { type: array, items: { $ref: "#/components/schemas/shop.Order" } }
  /shop.order.update:
    post:
      x-b24-entity: shop.Order
      x-b24-by-filter: true
      requestBody:
        content:
          application/json:
            schema:
              required: [id, fields]
              properties:
                id: { type: integer }
                fields:
                  properties:
                    type: { type: string }
                    self: { type: string }
                    _code: { type: string }
                    pin: { type: string, x-b24-secret: true }
                    state: { $ref: "#/components/schemas/shop.State" }
      responses:
        "200":
          content:
            application/json:
              schema: { properties: { result: { type: boolean } } }
components:
  schemas:
    shop.Order:
      properties:
        id: { type: integer }
        type: { type: string }
        async: { type: boolean }
        self: { type: string }
        code: { type: string }
        _code: { type: string }
        pin: { type: string, x-b24-secret: true }
        state: { $ref: "#/components/schemas/shop.State" }
        parent: { $ref: "#/components/schemas/shop.Order" }
        result:
          $ref: "#/components/schemas/shop.Result"
          description: "Text.\n\n    panic!(\"indented\");\n\n```\npanic!(\"fenced\");\n```\n[nowhere] <b>"
    shop.State: { type: string, enum: [open, done] }
    shop.Result:
      properties:
        text: { $ref: "#/components/schemas/shop.String" }
        rows: { type: array, items: { $ref: "#/components/schemas/shop.Vec" } }
    shop.String: { properties: { text: { type: string } } }
    shop.Vec: { properties: { maybe: { $ref: "#/components/schemas/shop.Option" } } }
    shop.Option: { properties: { boxed: { $ref: "#/components/schemas/shop.Box" } } }
    shop.Box: { properties: { row: { $ref: "#/components/schemas/shop.Root" } } }
    shop.Root: { properties: { id: { type: integer } } }
