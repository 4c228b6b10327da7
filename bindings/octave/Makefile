# `pkg install` runs this in the package's src folder, and then installs ../inst.

CARGO ?= cargo
MKOCTFILE ?= mkoctfile
CARGO_TARGET_DIR ?= target

include platform.mk

all:
	@command -v $(CARGO) >/dev/null || { echo "mfpt needs Rust (cargo) to build. Install it with rustup."; exit 1; }
	$(CARGO) build --release --lib --locked --manifest-path crate/Cargo.toml --target-dir $(CARGO_TARGET_DIR)
	$(MKOCTFILE) --mex -R2017b -Icrate/include -o ../inst/private/mfpt_gateway.mex mex/*.c \
	    $(CARGO_TARGET_DIR)/release/libmfpt.a $(MEX_LIBS)
