# Peers are built by the user; each variable names one or more of their folders.
BENCH_PEERS = $(foreach folder,$(SPECFEM2D),--peer specfem2d=$(folder))

.PHONY: bench
bench: $(PROGRAMS) ## time the solver on one core; SPECFEM2D=FOLDER compares with that build
	@python3 -B tests/bench/bench.py --ravine $(BUILD)/bin/ravine $(BENCH_PEERS) $(BENCH_FLAGS)
