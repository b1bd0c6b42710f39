# SPECFEM2D names one or more folders in which the user built it. FreeFEM and CalculiX take part
# when they are on the PATH.
BENCH_CHOICES = $(foreach folder,$(SPECFEM2D),--peer specfem2d=$(folder)) $(addprefix --workload ,$(ONLY))

.PHONY: bench
bench: $(PROGRAMS) ## time the solver and its peers on one core; ONLY=WORKLOAD, SPECFEM2D=FOLDER
	@python3 -B tests/bench/bench.py --ravine $(BUILD)/bin/ravine $(BENCH_CHOICES) $(BENCH_FLAGS)
