"""Lessico for ESPHome: typed words, sentences and wake phrases, recognised on the device."""

import struct
from pathlib import Path
from typing import Any

import esphome.codegen as cg
import esphome.config_validation as cv
from esphome import automation
from esphome.components import esp32, microphone, ota
from esphome.const import CONF_DURATION, CONF_ID, CONF_MICROPHONE, CONF_TRIGGER_ID
from esphome.core import CORE, ID, EsphomeError
from esphome.types import ConfigType

from .image import BUILD_OPTIONS, build_image, find_command, is_image

DEPENDENCIES = ["microphone"]
MULTI_CONF = True

_C_CORE = Path(__file__).resolve().parents[4] / "c_core"

namespace = cg.esphome_ns.namespace("lessico")
Lessico = namespace.class_("Lessico", cg.Component)
Slots = namespace.class_("Slots")

_STATUS_TRIGGERS = {"on_unknown": "LX_UNKNOWN", "on_timeout": "LX_SILENCE"}


def _entry(value: Any) -> str:
    text = cv.string(value)
    if not text.strip() or text.lstrip().startswith("#") or len(text.splitlines()) > 1:
        raise cv.Invalid("expected one line of text, which does not begin with #")
    return text


_ENTRIES = cv.All(cv.ensure_list(_entry), cv.Length(min=1))


def _words(value: Any) -> Any:
    return _ENTRIES(value) if isinstance(value, list) else cv.file_(value)


def _file_or_folder(value: Any) -> Path:
    is_folder = CORE.relative_config_path(cv.string(value)).is_dir()
    return cv.directory(value) if is_folder else cv.file_(value)


def _refuse_unquoted_booleans(part: Any, is_spoken: bool = False) -> None:
    """ESPHome has already turned on, off, yes and no into booleans, and the word is lost."""
    if is_spoken and isinstance(part, bool):
        raise cv.Invalid("put on, off, yes and no in quotes")
    if isinstance(part, list):
        for item in part:
            _refuse_unquoted_booleans(item, is_spoken)
    elif isinstance(part, dict):
        for key, item in part.items():
            _refuse_unquoted_booleans(item, key in ("sentences", "values", "in", "skip_words"))


def _sentences(value: Any) -> Any:
    if not isinstance(value, dict):
        return cv.All(cv.ensure_list(_file_or_folder), cv.Length(min=1))(value)
    _refuse_unquoted_booleans(value)
    return value


def _model(value: Any) -> str:
    return str(cv.file_(value)) if cv.string(value).endswith(".lxm") else value


def _image(value: Any) -> Path:
    path = cv.file_(value)
    if not is_image(path.read_bytes()):
        raise cv.Invalid(f"{value} is not a whole .lxi file from `lessico build`")
    return path


def _check_sources(config: ConfigType) -> ConfigType:
    if "image" in config:
        if extra := [key for key in ("wake", *BUILD_OPTIONS) if key in config]:
            raise cv.Invalid(f"an image has its own {extra[0]}: give that to `lessico build`")
    elif not find_command():
        raise cv.Invalid(
            "the lessico command is not on the PATH. Install it, or run `lessico build` on "
            "another machine and name its output under image:"
        )
    return config


def _trigger(name: str, *filters: str) -> Any:
    trigger = namespace.class_(name, automation.Trigger.template())
    own = {cv.Optional(key): _entry for key in filters}
    return automation.validate_automation(
        {cv.GenerateID(CONF_TRIGGER_ID): cv.declare_id(trigger)} | own
    )


CONFIG_SCHEMA = cv.All(
    cv.Schema(
        {
            cv.GenerateID(): cv.declare_id(Lessico),
            cv.GenerateID("image_id"): cv.declare_id(cg.uint32),
            cv.Optional(CONF_MICROPHONE, default={}): microphone.microphone_source_schema(),
            cv.Optional("words"): _words,
            cv.Optional("sentences"): _sentences,
            cv.Optional("image"): _image,
            cv.Optional("wake"): _ENTRIES,
            cv.Optional("model"): _model,
            cv.Optional("language"): cv.string,
            cv.Optional("threshold"): cv.percentage,
            cv.Optional("wake_threshold"): cv.percentage,
            cv.Optional("start_on_boot", default=True): cv.boolean,
            cv.Optional("weights_in_ram", default=True): cv.boolean,
            cv.Optional("buffer_duration", default="500ms"): cv.All(
                cv.positive_time_period_milliseconds,
                cv.Range(cv.TimePeriod(milliseconds=100), cv.TimePeriod(seconds=60)),
            ),
            cv.Optional("on_wake"): _trigger("WakeTrigger"),
            cv.Optional("on_result"): _trigger("ResultTrigger", "text", "intent"),
        }
        | {cv.Optional(name): _trigger("StatusTrigger") for name in _STATUS_TRIGGERS}
    ).extend(cv.COMPONENT_SCHEMA),
    cv.has_at_most_one_key("words", "sentences", "image"),
    cv.has_at_least_one_key("words", "sentences", "image", "wake"),
    _check_sources,
    cv.only_on(["esp32", "host"]),
)

FINAL_VALIDATE_SCHEMA = cv.Schema(
    {
        cv.Required(CONF_MICROPHONE): microphone.final_validate_microphone_source_schema(
            "lessico", 16000
        )
    },
    extra=cv.ALLOW_EXTRA,
)


def _check_filters(config: ConfigType, facts: dict[str, Any]) -> None:
    """A misspelt filter would make a trigger that never runs."""
    known = {"intent": facts["intents"]} if "intents" in facts else {"intent": []}
    known |= {} if "intents" in facts else {"text": facts["words"]}
    for trigger in config.get("on_result", []):
        for key, values in known.items():
            if key in trigger and trigger[key] not in values:
                raise EsphomeError(f"lessico: on_result: no result has the {key} {trigger[key]!r}")


def _embed(name: ID, image: bytes) -> tuple[Any, int]:
    """As 32-bit words, which gives the alignment that the core needs."""
    words = [f"{word:#x}" for (word,) in struct.iter_unpack("<I", image + bytes(-len(image) % 4))]
    lines = (",".join(words[at : at + 16]) for at in range(0, len(words), 16))
    return cg.static_const_array(name, cg.RawExpression("{" + ",\n".join(lines) + "}")), len(words)


async def _add_triggers(component: Any, config: ConfigType) -> None:
    for own in config.get("on_wake", []):
        trigger = cg.new_Pvariable(own[CONF_TRIGGER_ID], component)
        await automation.build_automation(trigger, [(cg.std_string, "phrase")], own)
    for own in config.get("on_result", []):
        filters = own.get("text", ""), own.get("intent", "")
        trigger = cg.new_Pvariable(own[CONF_TRIGGER_ID], component, *filters)
        variables = [(cg.std_string, "text"), (cg.std_string, "intent"), (Slots, "slots")]
        await automation.build_automation(trigger, variables, own)
    for name, status in _STATUS_TRIGGERS.items():
        for own in config.get(name, []):
            trigger = cg.new_Pvariable(own[CONF_TRIGGER_ID], component, cg.RawExpression(status))
            await automation.build_automation(trigger, [], own)


async def to_code(config: ConfigType) -> None:
    if "image" in config:
        image = config["image"].read_bytes()
    else:
        image, facts = build_image(config)
        _check_filters(config, facts)
    if CORE.is_esp32:
        esp32.add_idf_component(name=_C_CORE.name, path=str(_C_CORE))
    else:
        cg.add_library("Lessico", None, f"file://{_C_CORE}")
    ota.request_ota_state_listeners()

    component = cg.new_Pvariable(config[CONF_ID])
    await cg.register_component(component, config)
    source = await microphone.microphone_source_to_code(config[CONF_MICROPHONE])
    cg.add(component.set_microphone_source(source))
    cg.add(component.set_image(*_embed(config["image_id"], image)))
    cg.add(component.set_buffer_duration(config["buffer_duration"]))
    cg.add(component.set_weights_in_ram(config["weights_in_ram"]))
    cg.add(component.set_wake_only(not {"words", "sentences", "image"} & config.keys()))
    if config["start_on_boot"]:
        cg.add(component.start())
    await _add_triggers(component, config)


_PARENT = {cv.GenerateID(): cv.use_id(Lessico)}


def _register_switching_action(name: str, class_name: str, state: bool) -> None:
    action = namespace.class_(class_name, automation.Action)

    @automation.register_action(name, action, automation.maybe_simple_id(_PARENT), synchronous=True)
    async def action_to_code(config: ConfigType, own_id: ID, template: Any, _: Any) -> Any:
        variable = cg.new_Pvariable(own_id, template, state)
        await cg.register_parented(variable, config[CONF_ID])
        return variable


_register_switching_action("lessico.start", "RunAction", True)
_register_switching_action("lessico.stop", "RunAction", False)
_register_switching_action("lessico.mute", "MuteAction", True)
_register_switching_action("lessico.unmute", "MuteAction", False)

_DURATION = {
    cv.Optional(CONF_DURATION, default="5s"): cv.templatable(cv.positive_time_period_milliseconds)
}


@automation.register_action(
    "lessico.wake",
    namespace.class_("WakeAction", automation.Action),
    cv.maybe_simple_value(_PARENT | _DURATION, key=CONF_DURATION),
    synchronous=True,
)
async def _wake_to_code(config: ConfigType, own_id: ID, template: Any, arguments: Any) -> Any:
    variable = cg.new_Pvariable(own_id, template)
    await cg.register_parented(variable, config[CONF_ID])
    cg.add(variable.set_duration(await cg.templatable(config[CONF_DURATION], arguments, cg.uint32)))
    return variable


@automation.register_condition(
    "lessico.is_running",
    namespace.class_("RunningCondition", automation.Condition),
    automation.maybe_simple_id(_PARENT),
)
async def _is_running_to_code(config: ConfigType, own_id: ID, template: Any, _: Any) -> Any:
    variable = cg.new_Pvariable(own_id, template)
    await cg.register_parented(variable, config[CONF_ID])
    return variable
