# Every target installs what it needs, into .venv and web/node_modules.
# A distribution's Python is built with optimisation, which one from pyenv usually is not.
SYSTEM_PYTHON = $(shell /usr/bin/python3.11 -c 'import ensurepip' 2>/dev/null && echo /usr/bin/python3.11)
PYTHON ?= $(firstword $(SYSTEM_PYTHON) $(shell command -v python3.11 || command -v python3) python3)
BIN := .venv/bin
PYTHON_READY := .venv/installed
NODE_READY := web/node_modules/.installed
WEB_APP := cli/goldenhour/web_files/index.html
WEB_SOURCES := $(shell find web -path web/node_modules -prune -o -type f -print)

.PHONY: demo install install-python install-web test test-long lint format bench chaos schemathesis lock baselines fixture

demo: install
	$(BIN)/goldenhour up --demo --data .goldenhour-demo $(ARGS)

# Where PYTHONDONTWRITEBYTECODE is set, as in many images, every process would otherwise compile the source anew.
# Python's packages and the web app are made side by side, whatever --jobs says.
install:
	@$(MAKE) --no-print-directory $(if $(findstring jobserver,$(MAKEFLAGS)),,--jobs 2) install-python install-web

install-python: $(PYTHON_READY)
	@$(BIN)/python -m compileall -q chaos chassis cli contracts formats sandbox services

install-web: $(WEB_APP)
	@:

# Many tests wait for timers, so there are more workers than a small machine has cores.
test: install
	cd web && npm test --silent
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder -m "not long" $(ARGS)

test-long: install
	$(BIN)/pytest --numprocesses 2 --dist loadfile -m long $(ARGS)

lint: $(PYTHON_READY) $(NODE_READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	cd web && npm run --silent lint

format: $(PYTHON_READY) $(NODE_READY)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	cd web && npm run --silent format

bench: install
	$(BIN)/python -m bench $(ARGS)

chaos: $(PYTHON_READY)
	$(BIN)/python -m chaos $(ARGS)

# Generated requests to every route, from an environment of its own and with no network but loopback.
schemathesis: $(PYTHON_READY)
	$(BIN)/uv venv --quiet --allow-existing --python $(BIN)/python .venv/schemathesis
	$(BIN)/uv pip install --quiet --python .venv/schemathesis --compile-bytecode --require-hashes \
		-r tests/limits/generated/requirements.lock
	tests/limits/generated/without-network $(BIN)/python -m tests.limits.generated.run .venv/schemathesis/bin/st $(ARGS)

# Makes today's routes and subjects what later changes must stay compatible with.
baselines: $(PYTHON_READY)
	$(BIN)/python -m tests.compatibility.surface

# Keeps what a release stores and answers, for every later one to open: make fixture RELEASE=COMMIT
fixture: $(PYTHON_READY) $(NODE_READY)
	$(BIN)/python -m tests.upgrades.make $(RELEASE)

# After a change to the dependencies in pyproject.toml.
lock: $(BIN)/uv
	$(BIN)/uv pip compile --quiet pyproject.toml --group dev --universal --python-version 3.11 --generate-hashes \
		--no-header --no-annotate --output-file requirements.lock

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || \
		{ echo "Goldenhour needs Python 3.11 or later on PATH, or named as in 'make PYTHON=/path/to/python'." >&2; exit 1; }
	@$(PYTHON) -m venv .venv || \
		{ echo "Goldenhour needs Python's venv module, which Debian and Ubuntu package as python3-venv." >&2; exit 1; }
	$(BIN)/python -m pip install --quiet uv==0.13.15

$(PYTHON_READY): pyproject.toml requirements.lock | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --require-hashes -r requirements.lock
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --no-build-isolation --editable .
	@touch $@

$(NODE_READY): web/package.json web/package-lock.json
	@command -v npm >/dev/null && node -e 'const [a, b] = process.versions.node.split("."); process.exit(a * 100 + +b < 2019 ? 1 : 0)' || \
		{ echo "Goldenhour needs Node.js 20.19 or later, with npm, to build its web app." >&2; exit 1; }
	cd web && npm ci --no-audit --no-fund --loglevel=error
	@touch $@

$(WEB_APP): $(NODE_READY) $(WEB_SOURCES)
	cd web && npm run --silent build
