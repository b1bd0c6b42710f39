# Each tests/FOLDER/test_*.c is a program. It links the library of the same name, the other
# sources of its folder, and tests/support. Those of SYSTEM_FOLDERS run the built programs.
UNIT_FOLDERS = common mesher solver postproc
SYSTEM_FOLDERS = system soil outputs structure
tests_of = $(patsubst %.c,$(BUILD)/%,$(wildcard $(patsubst %,tests/%/test_*.c,$(1))))
support_of = $(call objects,$(filter-out tests/$(1)/test_%,$(wildcard tests/$(1)/*.c tests/$(1)/*.cpp)))
UNIT_TESTS = $(call tests_of,$(UNIT_FOLDERS))
SYSTEM_TESTS = $(call tests_of,$(SYSTEM_FOLDERS))

# These start first, so that no long test runs alone at the end. tests/run shows each one's time.
LONGEST_TESTS = $(patsubst %,$(BUILD)/tests/system/test_%,defaults site structures references waves)
ALL_TESTS = $(LONGEST_TESTS) $(filter-out $(LONGEST_TESTS),$(SYSTEM_TESTS)) $(UNIT_TESTS)

$(BUILD)/obj/tests/%.o: OWN_FLAGS = $(TEST_FLAGS)
$(BUILD)/tests/%/test_survival: OWN_LIBS += -Wl,--wrap=calloc

define test_folder
$(call tests_of,$(1)): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(call support_of,$(1)) \
		$(call support_of,support) $(if $(filter $(SYSTEM_FOLDERS),$(1)),,$(call library,$(1))) $(call library,common)
	@mkdir -p $$(@D)
	$$(LINK) -lcmocka
endef
$(foreach folder,$(UNIT_FOLDERS) $(SYSTEM_FOLDERS),$(eval $(call test_folder,$(folder))))

.PHONY: test unit-test
test: $(PROGRAMS) $(ALL_TESTS) ## run all tests
	@tests/run $(ALL_TESTS)

unit-test: $(PROGRAMS) $(UNIT_TESTS) ## run the tests of the libraries alone
	@tests/run $(UNIT_TESTS)

include tests/bench/bench.mk tests/fuzz/fuzz.mk tests/sweep/sweep.mk tests/verification/verification.mk
