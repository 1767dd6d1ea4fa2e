version: 1
name: Warehouse
description: Every duty belongs to exactly one job at the bottom of the tree. Managers hold only what their staff hold.
hierarchy: strict-leaf
rights: [read, write, sign]
objects:
  purchase-orders: {type: document}
  delivery-notes: {type: document}
  waybills: {type: document}
  customer-orders: {type: document}
  stock: {type: table}
  supplier-prices: {type: table}
  label-printer: {type: device, active: true}
roles:
  director:
    inherits: [inbound-manager, outbound-manager]
  inbound-manager:
    inherits: [buyer, receiver]
  outbound-manager:
    inherits: [picker, dispatcher]
  buyer:
    description: Orders goods from suppliers.
    grants: {purchase-orders: [read, write], supplier-prices: [read, write]}
  receiver:
    description: Checks deliveries and books them in.
    grants: {delivery-notes: [read, sign], stock: [write]}
  picker:
    grants: {customer-orders: [read], stock: [read]}
  dispatcher:
    grants: {waybills: [read, write, sign], label-printer: [call]}
users:
  helen: {roles: [director]}
  igor: {roles: [inbound-manager]}
  jamal: {roles: [outbound-manager]}
  kate: {roles: [buyer]}
  leo: {roles: [receiver, picker]}
  mina: {roles: [dispatcher]}
assertions:
  - {role: buyer, cannot: sign, object: delivery-notes}
  - {user: jamal, can: call, object: label-printer}
