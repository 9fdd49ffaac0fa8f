"""The user's own machine orders or robot cycle: read them, and find the best schedule that keeps them."""

from engine.orders.facts import OrderFacts, order_facts
from engine.orders.files import load_order, order_to_json, read_order
from engine.orders.order import Order, order_of
from engine.orders.solve import solve_order
