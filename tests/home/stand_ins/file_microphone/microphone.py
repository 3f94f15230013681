"""A microphone for the host platform, which plays files of raw samples."""

import esphome.codegen as cg
import esphome.config_validation as cv
from esphome.components import audio, microphone

FileMicrophone = cg.esphome_ns.class_("FileMicrophone", microphone.Microphone, cg.Component)


def _with_limits(config):
    audio.set_stream_limits(16, 16, 1, 1, 16000, 16000)(config)
    return config


CONFIG_SCHEMA = cv.All(
    microphone.MICROPHONE_SCHEMA.extend({cv.GenerateID(): cv.declare_id(FileMicrophone)}),
    _with_limits,
)


async def to_code(config):
    variable = cg.new_Pvariable(config["id"])
    await cg.register_component(variable, config)
    await microphone.register_microphone(variable, config)
