# What differs between systems. SYSTEM_LIBS is what a static link needs; to check it, run
# `cargo rustc --release --lib --crate-type staticlib -- --print native-static-libs`.

SYSTEM ?= $(shell uname -s)

ifeq ($(SYSTEM),Darwin)
SHARED := libmfpt.dylib
SONAME := libmfpt.0.dylib
SYSTEM_LIBS := -liconv -lm
MEX_LIBS := $(SYSTEM_LIBS)
else
SHARED := libmfpt.so
SONAME := libmfpt.so.0
SYSTEM_LIBS := -lpthread -lm $(if $(filter Linux,$(SYSTEM)),-ldl)
# The MEX file keeps Rust's symbols to itself, and drops the code that it does not use.
MEX_LIBS := $(SYSTEM_LIBS) -Wl,--exclude-libs,ALL -Wl,--gc-sections
endif
