"""Whether the chip keeps up."""

import esphome.codegen as cg
import esphome.config_validation as cv
from esphome.components import sensor
from esphome.const import CONF_ID
from esphome.types import ConfigType

from . import Lessico, namespace

DEPENDENCIES = ["lessico"]

_SENSORS = {
    "load": {"unit_of_measurement": "%", "accuracy_decimals": 0, "state_class": "measurement"},
    "lost_audio": {
        "unit_of_measurement": "s",
        "accuracy_decimals": 2,
        "state_class": "total_increasing",
    },
}

CONFIG_SCHEMA = cv.Schema(
    {
        cv.GenerateID(): cv.declare_id(namespace.class_("LessicoSensors", cg.PollingComponent)),
        cv.GenerateID("lessico_id"): cv.use_id(Lessico),
    }
    | {
        cv.Optional(name): sensor.sensor_schema(entity_category="diagnostic", **defaults)
        for name, defaults in _SENSORS.items()
    }
).extend(cv.polling_component_schema("60s"))


async def to_code(config: ConfigType) -> None:
    sensors = cg.new_Pvariable(config[CONF_ID])
    await cg.register_component(sensors, config)
    await cg.register_parented(sensors, config["lessico_id"])
    for name in _SENSORS:
        if name in config:
            cg.add(getattr(sensors, f"set_{name}_sensor")(await sensor.new_sensor(config[name])))
