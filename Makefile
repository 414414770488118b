# Every target does its own set-up, in .venv. See docs/development.md.

VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python; do \
	if $$name $(NEW_ENOUGH) 2>/dev/null; then echo $$name; exit; fi; done; echo python3)

BENCH ?= understand.py explain.py 'explain.py --postgres' factorize.py shortest.py open_answer.py \
	scale.py start_up.py load.py

.PHONY: run test test-spark lint bench model pins

run: $(VENV)/.product
	@$(BIN)/nlprov $(ARGS)

test: model
	HF_HUB_OFFLINE=1 $(BIN)/python -m pytest $(ARGS)

test-spark: model $(VENV)/.spark
	HF_HUB_OFFLINE=1 SPARK_TEST_HOME=$(abspath $(VENV))/spark/pyspark \
		$(BIN)/python -m pytest tests/engines -m spark $(ARGS)

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# A missed goal fails the target, but only once all have run.
bench: model
	@status=0; for script in $(BENCH); do \
		echo; echo "## $$script"; PYTHONPATH=. $(BIN)/python benchmarks/$$script $(ARGS) || status=1; \
	done; exit $$status

model: $(VENV)/.tools
	@$(BIN)/python scripts/fetch_model.py

# Keeps the pins that still fit pyproject.toml; ARGS=--upgrade moves them all to the newest.
pins: $(VENV)/.created
	@$(INSTALL) uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--python $(BIN)/python --no-annotate --custom-compile-command 'make pins' \
		--quiet --output-file constraints.txt $(ARGS)

$(VENV)/.created:
	@$(PYTHON) $(NEW_ENOUGH) 2>/dev/null || { \
		echo "NLProv needs Python 3.11 or newer, but $(PYTHON) is" \
			"$$($(PYTHON) --version 2>/dev/null || echo 'older or missing')." \
			"Install a newer one, or name it: make PYTHON=/path/to/python3" >&2; exit 1; }
	@$(PYTHON) -m venv $(VENV) || { \
		echo "Could not create $(VENV). On Debian or Ubuntu, install python3-venv." >&2; exit 1; }
	@touch $@

$(VENV)/.product: $(VENV)/.created pyproject.toml constraints.txt
	@echo "Installing NLProv in $(VENV). The first time takes a minute or two." >&2
	@$(INSTALL) --constraint constraints.txt --editable . >&2
	@touch $@

$(VENV)/.tools: $(VENV)/.created pyproject.toml constraints.txt
	@echo "Installing NLProv and its development tools in $(VENV)." >&2
	@$(INSTALL) --constraint constraints.txt --editable '.[dev,postgres,mysql,duckdb,spark]' >&2
	@touch $@ $(VENV)/.product

# The server stands apart, so that the tests use the client alone, as the extra does.
$(VENV)/.spark: $(VENV)/.created constraints.txt
	@echo "Installing a Spark server in $(VENV)/spark. It needs Java 17 or newer." >&2
	@$(INSTALL) --upgrade --no-deps --no-compile --target $(VENV)/spark \
		"$$(sed -n 's/^pyspark-client==\([^ ]*\).*/pyspark==\1/p' constraints.txt)" >&2
	@touch $@
