PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

NATIVE := $(shell find c_core/src bindings -name '*.[ch]') bindings/build_native.py
C_FILES := $(shell find c_core firmware bindings examples tests -name '*.[ch]' -not -path '*/.pio/*')

.PHONY: demo quick test home-assistant firmware lint format

demo: $(VENV)/installed
	$(BIN)/lessico recognize examples/clips/*.wav --words examples/words.txt

quick: $(VENV)/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile -m "not slow"

test: $(VENV)/installed-dev $(VENV)/installed-node $(VENV)/esphome/installed
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile

home-assistant: $(VENV)/installed-dev $(VENV)/esphome/installed $(VENV)/home-assistant/installed
	$(BIN)/pytest -v tests/home/with_home_assistant.py

# The Picos' firmware that the package ships. A test fails until this has followed a change to the C.
firmware: $(VENV)/installed
	$(BIN)/python -m lessico_tools.device.stock

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run -Werror $(C_FILES)
	cppcheck --quiet --error-exitcode=1 --std=c99 --enable=warning,performance,portability \
		--inline-suppr -Ic_core/src -Ifirmware/app -Ifirmware/cortex_m \
		-Ifirmware/rp2 -Ifirmware/boards/pico -DBOARD_VOICE_MODULE \
		-DBOARD_MAX_PAYLOAD=512 -DBOARD_AUDIO_SAMPLES=1024 -DBOARD_RECOGNIZER_BYTES=65536 \
		$(filter %.c,$(C_FILES))

format: $(VENV)/installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(C_FILES)

$(BIN)/python:
	PYTHON=$(PYTHON) scripts/system-packages build
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml $(NATIVE) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml scripts/system-packages $(NATIVE) | $(BIN)/python
	PYTHON=$(PYTHON) scripts/system-packages test
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/installed

# The Pico 2's emulator, and MicroPython.
$(VENV)/installed-node: | $(VENV)/installed-dev
	npm install --silent --no-save --ignore-scripts --prefix $(VENV) \
		rp2350js@2.0.1 @micropython/micropython-webassembly-pyscript@1.27.0
	touch $@

# Each of these pins its dependencies, and so has an environment of its own.
$(VENV)/esphome/installed: | $(BIN)/python
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet esphome==2026.6.5
	touch $@

$(VENV)/home-assistant/installed: scripts/install-home-assistant | $(BIN)/python
	scripts/install-home-assistant $(@D)
	touch $@
