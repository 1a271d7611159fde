TARGET := $(or $(CARGO_TARGET_DIR),target)

# Gets the HLISM database once, unless HFRAY_HLISM_DIR names it. hfray works without it.
fetch-hlism = @[ -n "$$HFRAY_HLISM_DIR" ] || scripts/fetch-hlism.sh $(1) || \
	echo "Going on without HLISM: the embedded global model will be used."

.PHONY: run test test-web test-python check-library bench bench-python lint openapi

# Builds and starts the service. Flags go in ARGS, as in: make run ARGS="--listen 0.0.0.0:9000"
run:
	cargo build --release --locked
	$(call fetch-hlism,$(TARGET)/release/hfray)
	exec $(TARGET)/release/hfray serve $(ARGS)

test:
	cargo test --locked --no-run
	$(call fetch-hlism,$(TARGET)/debug/hfray)
	scripts/test.sh $(TARGET)/debug/hfray

# The dashboard's checks and its tests in a browser. They need Node and Chromium.
test-web:
	cargo test --locked --no-run
	cd web && npm ci --no-audit --no-fund && npm run check
	cd web && HFRAY_BINARY=$(abspath $(TARGET))/debug/hfray npm test

# The Python package's wheel, its checks and its tests. They need Python 3.11 with venv.
test-python:
	cargo test --locked --no-run
	scripts/python.sh test

# The library alone must build without the service's crates.
check-library:
	cargo check --locked --no-default-features --lib --test library --example own_ionosphere
	crates=$$(cargo tree --locked --no-default-features -e normal --prefix none) && \
		! echo "$$crates" | grep -E '^(axum|tokio|clap|rustls) '

bench:
	cargo bench --features internals

bench-python:
	scripts/python.sh bench

lint:
	cargo fmt --check
	cargo clippy --all-targets -- -D warnings
	cargo clippy --all-targets --features internals -- -D warnings

# Writes openapi.yaml, and the Python functions and types that come from it.
openapi:
	cargo run --quiet -- openapi > $(TARGET)/openapi.yaml
	mv $(TARGET)/openapi.yaml openapi.yaml
	$(TARGET)/debug/hfray openapi --json | python3 scripts/python-api.py
