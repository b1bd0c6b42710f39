# Each tests/fuzz/fuzz_NAME.c is a libFuzzer program, which starts from tests/fuzz/seeds/NAME. What
# it learns, and any input that breaks it, stay in $(BUILD)/fuzz.
FUZZERS = $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS = 15
FUZZ_CC = clang

.PHONY: fuzz
fuzz: ## fuzz the parsers under sanitizers, for FUZZ_SECONDS each; FUZZERS=NAME picks some
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=$(FUZZ_CC) SANITIZE=1 \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' $(FUZZERS:%=fuzz-%)

$(BUILD)/fuzzers/%: OWN_LIBS = $(mesher_LIBS)
$(BUILD)/fuzzers/%: $(call objects,tests/fuzz/fuzz_%.c tests/fuzz/fuzz.c) \
		$(foreach name,cli mesher common,$(call library,$(name)))
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer

fuzz-%: $(BUILD)/fuzzers/% always
	@mkdir -p $(BUILD)/corpus/$*
	@LSAN_OPTIONS=suppressions=.ci/leaks.supp $< -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
		-max_len=8192 -artifact_prefix=$(BUILD)/$*- $(BUILD)/corpus/$* tests/fuzz/seeds/$* \
		>$(BUILD)/$*.log 2>&1 || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(grep '^Done' $(BUILD)/$*.log)"
