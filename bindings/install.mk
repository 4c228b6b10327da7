# Installs the C and C++ interface.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

TO_LIB = $(DESTDIR)$(LIBDIR)
TO_INCLUDE = $(DESTDIR)$(INCLUDEDIR)
CONFIGURE = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' \
    -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@SONAME@|$(SONAME)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|'

.PHONY: install uninstall

# Under sudo there is often no cargo, so what `make lib` built is then installed as it is.
install:
	@if $(CARGO) --version >/dev/null 2>&1 || [ ! -f "$(STATIC)" ]; then $(MAKE) --no-print-directory lib; fi
	install -d "$(TO_INCLUDE)" "$(TO_LIB)/pkgconfig" "$(TO_LIB)/cmake/mfpt"
	install -m 644 include/mfpt.h include/mfpt.hpp "$(TO_INCLUDE)"
	install -m 644 "$(STATIC)" "$(TO_LIB)"
	install -m 755 "$(RELEASE)/$(SHARED)" "$(TO_LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(TO_LIB)/$(SHARED)"
ifeq ($(SYSTEM),Darwin)
	install_name_tool -id "$(LIBDIR)/$(SONAME)" "$(TO_LIB)/$(SONAME)"
endif
	$(CONFIGURE) bindings/mfpt.pc.in > "$(TO_LIB)/pkgconfig/mfpt.pc"
	$(CONFIGURE) bindings/cmake/mfptConfig.cmake.in > "$(TO_LIB)/cmake/mfpt/mfptConfig.cmake"
	$(CONFIGURE) bindings/cmake/mfptConfigVersion.cmake.in > "$(TO_LIB)/cmake/mfpt/mfptConfigVersion.cmake"

uninstall:
	rm -f "$(TO_INCLUDE)/mfpt.h" "$(TO_INCLUDE)/mfpt.hpp" "$(TO_LIB)/pkgconfig/mfpt.pc"
	rm -f "$(TO_LIB)/libmfpt.a" "$(TO_LIB)/$(SONAME)" "$(TO_LIB)/$(SHARED)"
	rm -f "$(TO_LIB)/cmake/mfpt/mfptConfig.cmake" "$(TO_LIB)/cmake/mfpt/mfptConfigVersion.cmake"
	if [ -d "$(TO_LIB)/cmake/mfpt" ]; then rmdir "$(TO_LIB)/cmake/mfpt"; fi
