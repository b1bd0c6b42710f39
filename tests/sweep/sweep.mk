# SITES and SEED choose the sites. docs/verification.md describes the sweep.
SITES ?= 300
SEED ?= 1

.PHONY: sweep
sweep: $(PROGRAMS) ## compare default runs with cautious ones on random sites; SITES=300 SEED=1
	@python3 -B tests/sweep/sweep.py $(BUILD)/bin/ravine $(BUILD)/sweep --sites $(SITES) --seed $(SEED) $(SWEEP_FLAGS)
