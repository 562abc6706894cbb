# The payments and deliveries of a CRM item.
scope: crm
methods:
  crm.item.payment.add:
    summary: Creates a payment for an item and gives its id.
    effect: write
    params: { entityId: int +r, entityTypeId: int +r }
    result: int
  crm.item.payment.get:
    summary: Reads a payment.
    effect: read
    params: { id: int +r }
    result: crm.Payment
  crm.item.payment.list:
    summary: Lists the payments of an item.
    effect: read
    params: { entityId: int +r, entityTypeId: int +r, filter: filter, order: order }
    result: page<crm.Payment>
    paging: { style: none }
  crm.item.payment.update:
    summary: Changes whether a payment is paid, or its payment system.
    effect: write
    entity: crm.Payment
    params: { id: int +r, fields: fields +r }
    result: bool
  crm.item.payment.delete:
    summary: Deletes a payment.
    effect: write
    params: { id: int +r }
    result: bool
  crm.item.payment.pay:
    summary: Marks a payment as paid.
    effect: write
    params: { id: int +r }
    result: bool
  crm.item.payment.unpay:
    summary: Marks a payment as not paid.
    effect: write
    params: { id: int +r }
    result: bool

  crm.item.payment.product.add:
    summary: Puts some of a product row into a payment, and gives the id of that entry.
    effect: write
    params: { paymentId: int +r, rowId: int +r, quantity: decimal +r }
    result: int
  crm.item.payment.product.list:
    summary: Lists the products that a payment covers.
    effect: read
    params: { paymentId: int +r, filter: filter, order: order }
    result: page<crm.PaymentProduct>
    paging: { style: none }
  crm.item.payment.product.setQuantity:
    summary: Changes how much of a product a payment covers.
    effect: write
    params: { id: int +r, quantity: decimal +r }
    result: bool
  crm.item.payment.product.delete:
    summary: Takes a product out of a payment.
    effect: write
    params: { id: int +r }
    result: bool

  crm.item.payment.delivery.add:
    summary: Puts a delivery into a payment, and gives the id of that entry.
    effect: write
    params: { paymentId: int +r, deliveryId: int +r }
    result: int
  crm.item.payment.delivery.list:
    summary: Lists the deliveries that a payment covers.
    effect: read
    params: { paymentId: int +r, filter: filter, order: order }
    result: page<crm.PaymentDelivery>
    paging: { style: none }
  crm.item.payment.delivery.setDelivery:
    summary: Points an entry of a payment at another delivery.
    effect: write
    params: { id: int +r, deliveryId: int +r }
    result: bool
  crm.item.payment.delivery.delete:
    summary: Takes a delivery out of a payment.
    effect: write
    params: { id: int +r }
    result: bool

  crm.item.delivery.get:
    summary: Reads a delivery.
    effect: read
    params: { id: int +r }
    result: crm.Delivery
  crm.item.delivery.list:
    summary: Lists the deliveries of an item.
    effect: read
    params: { entityId: int +r, entityTypeId: int +r, filter: filter, order: order }
    result: page<crm.Delivery>
    paging: { style: none }
types:
  crm.Payment:
    summary: A payment for a CRM item.
    fields:
      id: int +fs
      accountNumber: string +fs -- The payment's number.
      paid: bool/yn +wfs
      datePaid: datetime +fs
      empPaidId: int +fs -- The user who marked it as paid.
      paySystemId: int +wfs
      paySystemName: string +fs
      sum: decimal +fs
      currency: string +fs
  crm.PaymentProduct:
    summary: The part of a product row that a payment covers.
    fields: { id: int +fs, paymentId: int, rowId: int, quantity: decimal +fs }
  crm.PaymentDelivery:
    summary: A delivery that a payment covers.
    fields: { id: int +fs, paymentId: int, deliveryId: int, quantity: decimal +fs }
  crm.Delivery:
    summary: A shipment for a CRM item.
    fields:
      id: int +fs
      accountNumber: string +fs -- The shipment's number.
      deducted: bool/yn +fs -- Whether it has been shipped.
      dateDeducted: datetime +fs
      deliveryId: int +fs -- The delivery service.
      deliveryName: string +fs
      priceDelivery: decimal +fs
      currency: string +fs
