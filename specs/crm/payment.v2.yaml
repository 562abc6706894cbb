# The payments and deliveries of a CRM item.
scope: crm
docs:
  crm.item.payment: api-reference/crm/universal/payment/
  crm.item.payment.product: api-reference/crm/universal/payment/products-in-payment/
  crm.item.payment.delivery: api-reference/crm/universal/payment/delivery-in-payment/
  crm.item.delivery: api-reference/crm/universal/delivery/
methods:
  crm.item.payment.add:
    summary: Creates a payment for an item and gives its id.
    effect: write
    params: { entityId: int +required, entityTypeId: int +required }
    result: int
  crm.item.payment.get:
    summary: Reads a payment.
    effect: read
    params: { id: int +required }
    result: crm.Payment
  crm.item.payment.list:
    summary: Lists the payments of an item.
    effect: read
    params: { entityId: int +required, entityTypeId: int +required, filter: filter, order: order }
    result: page<crm.Payment>
    paging: { style: none }
    filter:
      refuses: [{ fields: [datePaid], except: [null], because: the portal does not read a time in this filter }]
  crm.item.payment.update:
    summary: Changes whether a payment is paid, or its payment system.
    effect: write
    entity: crm.Payment
    params: { id: int +required, fields: fields +required }
    result: bool
  crm.item.payment.delete:
    summary: Deletes a payment.
    effect: write
    params: { id: int +required }
    result: bool
  crm.item.payment.pay:
    summary: Marks a payment as paid.
    effect: write
    params: { id: int +required }
    result: bool
  crm.item.payment.unpay:
    summary: Marks a payment as not paid.
    effect: write
    params: { id: int +required }
    result: bool

  crm.item.payment.product.add:
    summary: Puts some of a product row into a payment, and gives the id of that entry.
    effect: write
    params: { paymentId: int +required, rowId: int +required, quantity: decimal +required }
    result: int
  crm.item.payment.product.list:
    summary: Lists the products that a payment covers.
    effect: read
    params: { paymentId: int +required, filter: filter, order: order }
    result: page<crm.PaymentProduct>
    paging: { style: none }
  crm.item.payment.product.setQuantity:
    summary: Changes how much of a product a payment covers.
    effect: write
    params: { id: int +required, quantity: decimal +required }
    result: bool
  crm.item.payment.product.delete:
    summary: Takes a product out of a payment.
    effect: write
    params: { id: int +required }
    result: bool

  crm.item.payment.delivery.add:
    summary: Puts a delivery into a payment, and gives the id of that entry.
    effect: write
    params: { paymentId: int +required, deliveryId: int +required }
    result: int
  crm.item.payment.delivery.list:
    summary: Lists the deliveries that a payment covers.
    effect: read
    params: { paymentId: int +required, filter: filter, order: order }
    result: page<crm.PaymentDelivery>
    paging: { style: none }
  crm.item.payment.delivery.setDelivery:
    summary: Points an entry of a payment at another delivery.
    effect: write
    params: { id: int +required, deliveryId: int +required }
    result: bool
  crm.item.payment.delivery.delete:
    summary: Takes a delivery out of a payment.
    effect: write
    params: { id: int +required }
    result: bool

  crm.item.delivery.get:
    summary: Reads a delivery.
    effect: read
    params: { id: int +required }
    result: crm.Delivery
  crm.item.delivery.list:
    summary: Lists the deliveries of an item.
    effect: read
    params: { entityId: int +required, entityTypeId: int +required, filter: filter, order: order }
    result: page<crm.Delivery>
    paging: { style: none }
    filter:
      refuses: [{ fields: [dateDeducted], except: [null], because: the portal does not read a time in this filter }]
types:
  crm.Payment:
    summary: A payment for a CRM item.
    fields:
      id: int +filter +sort
      accountNumber: string +filter +sort -- The payment's number.
      paid: bool/yn +write +filter +sort
      datePaid: datetime +filter +sort
      empPaidId: int +filter +sort -- The user who marked it as paid.
      paySystemId: int +write +filter +sort
      paySystemName: string +filter +sort
      sum: decimal +filter +sort
      currency: string +filter +sort
  crm.PaymentProduct:
    summary: The part of a product row that a payment covers.
    fields: { id: int +filter +sort, paymentId: int, rowId: int, quantity: decimal +filter +sort }
  crm.PaymentDelivery:
    summary: A delivery that a payment covers.
    fields: { id: int +filter +sort, paymentId: int, deliveryId: int, quantity: decimal +filter +sort }
  crm.Delivery:
    summary: A shipment for a CRM item.
    fields:
      id: int +filter +sort
      accountNumber: string +filter +sort -- The shipment's number.
      deducted: bool/yn +filter +sort -- Whether it has been shipped.
      dateDeducted: datetime +filter +sort
      deliveryId: int +filter +sort -- The delivery service.
      deliveryName: string +filter +sort
      priceDelivery: decimal +filter +sort
      currency: string +filter +sort
