PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

NATIVE := $(shell find c_core/src bindings -name '*.[ch]') bindings/build_native.py
C_FILES := $(shell find c_core firmware bindings examples tests -name '*.[ch]' -not -path '*/.pio/*')

.PHONY: demo quick test lint format

demo: $(VENV)/installed
	$(BIN)/lessico recognize examples/clips/*.wav --words examples/words.txt

QUICK := $(addprefix tests/,core/test_added.py core/test_frontend.py core/test_image.py \
	core/test_scorers.py core/test_search.py core/test_streaming.py host/test_household.py \
	host/test_library.py host/test_lists.py host/test_released.py host/test_wake.py \
	sentences/test_search.py)

quick: $(VENV)/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile $(QUICK) -k "not hours and not hundreds"

test: $(VENV)/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run -Werror $(C_FILES)
	cppcheck --quiet --error-exitcode=1 --std=c99 --enable=warning,performance,portability \
		--inline-suppr -Ic_core/src -Ifirmware/app -Ifirmware/cortex_m \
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
