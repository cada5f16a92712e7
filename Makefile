# Each target makes the environment that it needs, and runs the package as installed there.
# The install is not editable, so compiled modules never lie in the source tree.

PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
PIP := "$(BIN)/python" -m pip --disable-pip-version-check --quiet
# PYTHONSAFEPATH keeps the source tree out of the processes that tests start.
PYTEST := PYTHONSAFEPATH=1 "$(BIN)/pytest" -p no:benchmark -n auto --maxprocesses 4 --dist worksteal

# Folders are listed too, so that a deleted file counts as a change.
SOURCES := pyproject.toml setup.py compiled-modules.txt \
	$(shell find owlk_store queries -name __pycache__ -prune -o -print)
extra = $(shell $(PYTHON) -c "import tomllib; print(*map(repr, \
	tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$(1)']))")
# Level 1 compiles in two thirds of the time. Benchmarks get level 3, as pip's users do.
export OWLK_OPT ?= $(if $(filter bench,$(MAKECMDGOALS)),3,1)
INSTALLED := $(VENV)/installed-$(if $(filter-out 0,$(OWLK_PURE)),pure,O$(OWLK_OPT))

.PHONY: demo test test-slow fuzz bench bench-docs lint install clean

demo: install
	@PATH="$(BIN):$$PATH" sh examples/demo.sh

test: install $(VENV)/extra-test
	$(PYTEST) $(ARGS)

test-slow: install $(VENV)/extra-test
	$(PYTEST) -m slow $(ARGS)

# The fuzzer follows interpreted code, so it runs the source tree. The time is for each target.
FUZZ_SECONDS ?= 45
fuzz: install $(VENV)/extra-test $(VENV)/extra-fuzz
	"$(BIN)/python" -m tests.fuzz --seconds $(FUZZ_SECONDS) $(ARGS)

bench: install $(VENV)/extra-bench
	PYTHONSAFEPATH=1 "$(BIN)/pytest" benchmarks -c pyproject.toml -rsx --benchmark-quiet $(ARGS)

bench-docs: $(VENV)/extra-bench
	"$(BIN)/python" -m benchmarks.report $(ARGS)

lint: install $(VENV)/extra-lint
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache --no-logo

install: $(INSTALLED)

clean:
	rm -rf .venv build dist *.egg-info .benchmarks .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and \
		'Python 3.11 or later is needed. Name one, as in: make demo PYTHON=python3.12')"
	$(PYTHON) -m venv $(VENV)

# The mark bears the time when the install began, so an edit made meanwhile is installed next time.
$(INSTALLED): $(SOURCES) | $(VENV)/pyvenv.cfg
	@echo "Installing into $(VENV). Compiling the reasoner takes a minute or two; OWLK_PURE=1 skips it."
	@rm -f $(VENV)/installed* && touch $(VENV)/installing
	@OWLK_BUILD_DIR="$(abspath $(VENV))/build" $(PIP) install ".[all]"
	@mv $(VENV)/installing $@
	@"$(BIN)/owlk" --version

$(VENV)/extra-%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(PIP) install $(call extra,$*)
	@touch $@
