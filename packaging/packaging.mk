# Installation, and the Debian package. docs/install.md describes the targets and variables.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
VERSION = $(shell sed -n 's/.*RV_VERSION "\(.*\)"/\1/p' common/version.h)

SOLVER_PROGRAMS = $(BUILD)/bin/ravine $(BUILD)/bin/ravine-solve

# Each library's public headers. What they include is installed with them.
common_HEADERS = $(addprefix common/,materials/registry.h materials/tensor.h model_file.h version.h)
mesher_HEADERS = mesher/mesher.h
solver_HEADERS = solver/solver.h
postproc_HEADERS = postproc/postproc.h
with_includes = $(sort $(filter %.h,$(shell $(CC) $(C_FLAGS) $(CPPFLAGS) -MM $(1))))

# The libraries are static, so a program links what they use as well.
common_USES = $(SANITIZERS) $(filter -L% -Wl$(comma)-rpath%,$(LDFLAGS))
comma = ,
quoted = '$(subst ','\'',$(strip $(1)))'

# $(1): the libraries; $(2): the programs.
install_parts = $(foreach name,DESTDIR PREFIX LIBDIR BUILD VERSION MPI_FLAGS,$(name)=$(call quoted,$($(name)))) \
	$(foreach part,$(1),$(part)_LIBS=$(call quoted,$($(part)_USES) $($(part)_LIBS))) \
	LIBRARIES='$(1)' PROGRAMS='$(2)' \
	HEADERS='$(call with_includes,$(foreach part,$(1),$($(part)_HEADERS)))' packaging/install
install_all = $(call install_parts,common mesher solver postproc,$(PROGRAMS))

.PHONY: solver install install-solver uninstall deb
solver: $(SOLVER_PROGRAMS) ## build the solver and `ravine` alone, without Gmsh or VTK

install: $(PROGRAMS) ## install under PREFIX, by default /usr/local; also DESTDIR and LIBDIR
	@$(install_all)

install-solver: solver ## install the solver and `ravine` alone
	@$(call install_parts,common solver,$(SOLVER_PROGRAMS))

uninstall: ## remove what was installed under PREFIX
	@packaging/uninstall $(call quoted,$(DESTDIR)) $(call quoted,$(PREFIX))

deb: override DESTDIR = $(abspath $(BUILD))/deb/debian/ravine
deb: override PREFIX = /usr
deb: override LIBDIR = /usr/lib/$(shell dpkg-architecture -qDEB_HOST_MULTIARCH)
deb: $(PROGRAMS) ## make a Debian package in the build folder
	@rm -rf $(BUILD)/deb
	@$(install_all) >/dev/null
	@packaging/deb $(BUILD) $(VERSION)
