# Everything built goes under $(BUILD). `make help` lists the targets.
BUILD ?= build
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2
MAKEFLAGS += --no-builtin-rules
ifeq ($(filter -j%,$(MAKEFLAGS))$(filter-out 0,$(MAKELEVEL)),)
MAKEFLAGS += -j$(shell nproc)
endif

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef $(if $(WERROR),-Werror)
C_WARNINGS = $(WARNINGS) -Wstrict-prototypes -Wmissing-prototypes -Wvla
SANITIZERS = $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)

package_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
package_libs = $(shell pkg-config --libs $(1) 2>/dev/null)

# Override any of these on the command line where the libraries live elsewhere.
HDF5_FLAGS := $(call package_flags,hdf5-serial)
HDF5_LIBS := $(call package_libs,hdf5-serial)
MPI_FLAGS := $(call package_flags,mpi-c)
MPI_LIBS := $(call package_libs,mpi-c)
MPIRUN := $(firstword $(wildcard $(addprefix $(shell pkg-config --variable=prefix mpi-c 2>/dev/null)/bin/,\
	mpirun.openmpi mpirun)) $(shell command -v mpirun.openmpi mpirun) mpirun)
VTK_FLAGS := $(addprefix -isystem ,$(lastword $(wildcard /usr/include/vtk-*)))
VTK_SUFFIX := $(patsubst /usr/include/vtk%,%,$(lastword $(wildcard /usr/include/vtk-*)))
VTK_LIBS := $(patsubst %,-lvtk%$(VTK_SUFFIX),IOXML IOCore CommonExecutionModel CommonDataModel CommonCore sys)

common_LIBS = $(HDF5_LIBS) -lyaml -ludunits2 -lmuparser -lfftw3 -lfftw3f  -lmetis -lm
mesher_LIBS = -lgmsh
solver_LIBS = -lzmumps -lcmumps -ldmumps -lsmumps -lmumps_common -lcholmod -lparpack $(MPI_LIBS) -llapack -lblas -ldl
postproc_LIBS = $(VTK_LIBS) -llzma -lpng -lstdc++

PROJECT_FLAGS = -I. -D_XOPEN_SOURCE=700 $(HDF5_FLAGS)
C_FLAGS = -std=c11 $(PROJECT_FLAGS) $(MPI_FLAGS) $(C_WARNINGS)
CXX_FLAGS = -std=c++17 $(PROJECT_FLAGS) $(VTK_FLAGS) $(WARNINGS)
TEST_FLAGS = -DRV_TEST_PROJECT='"$(CURDIR)"' -DRV_TEST_PROGRAM='"$(abspath $(BUILD))/bin/ravine"'
# Spelt so, an object keeps its dependencies whether BUILD is given as a relative path or in full.
DEPEND = -MMD -MP -MT '$$(BUILD)$(patsubst $(BUILD)%,%,$@)'
COMPILE = $(CC) $(C_FLAGS) $(SANITIZERS) $(CPPFLAGS) $(CFLAGS) $(OWN_FLAGS) -fPIC $(DEPEND) -c $< -o $@
LINK = $(CC) $(SANITIZERS) $(LDFLAGS) -Wl,--as-needed $^ $(OWN_LIBS) $(common_LIBS) -o $@

sources = $(wildcard $(foreach folder,$(1) $(1)/* $(1)/*/*,$(folder)/*.c $(folder)/*.cpp))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(1)))
library = $(BUILD)/lib/libravine-$(1).a

PROGRAMS = $(addprefix $(BUILD)/bin/ravine,-mesh -solve -post) $(BUILD)/bin/ravine

.PHONY: all always clean demo help
.SECONDARY:
.DELETE_ON_ERROR:
all: $(PROGRAMS) ## build the programs; installs nothing

# The tuned kernel is one source file, compiled for each instruction set and precision.
KERNEL_SOURCE = solver/kernel/tuned.c
KERNEL_SETS = baseline $(if $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512)
KERNEL_OBJECTS = $(foreach set,$(KERNEL_SETS),$(patsubst %,$(BUILD)/obj/kernel/$(set)_%.o,single double))
kernel_flags_avx2 = -mavx2 -mfma -DRV_VECTOR_BYTES=32
kernel_flags_avx512 = -mavx512f -mavx512vl -mavx512dq -mfma -DRV_VECTOR_BYTES=64
kernel_flags_double = -DRV_REAL_BYTES=8
$(KERNEL_OBJECTS): OWN_FLAGS = $(if $(SANITIZE),,-O3) -ffp-contract=fast -DRV_KERNEL=rv_kernel_$* \
	$(foreach word,$(subst _, ,$*),$(kernel_flags_$(word)))
$(KERNEL_OBJECTS): $(BUILD)/obj/kernel/%.o: $(KERNEL_SOURCE)
	@mkdir -p $(@D)
	$(COMPILE)

$(BUILD)/obj/cli/run/launcher.o: OWN_FLAGS = -DRV_MPIRUN='"$(MPIRUN)"'

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE)

$(BUILD)/obj/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(CXX_FLAGS) $(SANITIZERS) $(CPPFLAGS) $(CXXFLAGS) -fPIC $(DEPEND) -c $< -o $@

$(BUILD)/lib/%.a:
	@mkdir -p $(@D)
	rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

# A library depends on the list of its folder's sources, which is rewritten only when it changes.
$(BUILD)/lib/%.members: always
	@mkdir -p $(@D)
	@echo $(sort $(call sources,$*)) | cmp -s - $@ || echo $(sort $(call sources,$*)) >$@

$(call library,common): $(BUILD)/lib/common.members $(call objects,$(call sources,common))
$(call library,solver): $(KERNEL_OBJECTS)

# $(1): a library's folder; $(2): its program. Its unit tests link the same libraries.
define program
$(call library,$(1)): $(BUILD)/lib/$(1).members
$(call library,$(1)): $(call objects,$(filter-out %/main.c $(KERNEL_SOURCE),$(call sources,$(1))))
$(BUILD)/bin/$(2) $(BUILD)/tests/$(1)/%: OWN_LIBS += $$($(1)_LIBS)
$(BUILD)/bin/$(2): $(BUILD)/obj/$(1)/main.o $(call library,$(1)) $(call library,common)
	@mkdir -p $$(@D)
	$$(LINK)
endef
$(eval $(call program,mesher,ravine-mesh))
$(eval $(call program,solver,ravine-solve))
$(eval $(call program,postproc,ravine-post))
$(eval $(call program,cli,ravine))

include cli/cli.mk packaging/packaging.mk tests/tests.mk .ci/lint.mk

# A second make does the building, because this one looked for the libraries before they came.
demo: ## install the missing packages, build, and send a wave into a canyon
	@.ci/install build
	@echo "Building Ravine in $(BUILD)"
	@$(MAKE) --no-print-directory -s all
	@rm -rf $(BUILD)/demo
	$(BUILD)/bin/ravine new canyon $(BUILD)/demo
	$(BUILD)/bin/ravine run $(BUILD)/demo/case.yaml

clean: ## remove everything built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | expand -t 16

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
