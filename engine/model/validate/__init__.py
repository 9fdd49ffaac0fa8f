"""Faults of a shop and of a variant on that shop, and notes on data that goes unused."""

from engine.model.validate.notes import unused_data
from engine.model.validate.rules import variant_faults
from engine.model.validate.shop import instance_faults
