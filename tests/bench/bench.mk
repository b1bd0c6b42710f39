# SPECFEM2D, SPECFEM2D_DOUBLE and SPECFEM3D name the folders in which the user built them. FreeFEM
# and CalculiX take part when they are on the PATH.
BENCH_CHOICES = $(addprefix --specfem2d ,$(SPECFEM2D)) $(addprefix --specfem2d-double ,$(SPECFEM2D_DOUBLE)) \
	$(addprefix --specfem3d ,$(SPECFEM3D)) $(addprefix --workload ,$(ONLY)) $(addprefix --rounds ,$(ROUNDS)) \
	$(addprefix --pystrata ,$(PYSTRATA)) $(addprefix --opensees ,$(OPENSEES)) \
	$(addprefix --baseline ,$(BASELINE)) $(addprefix --record ,$(RECORD))
BENCH_TOOLS = $(BUILD)/bench/scaling $(BUILD)/bench/iteration
BENCH_LIMITS = $(patsubst $(BUILD)/obj/kernel/%.o,$(BUILD)/bench/limits-%,$(KERNEL_OBJECTS))
BENCH_LIMIT_OBJECTS = $(patsubst $(BUILD)/bench/%,$(BUILD)/obj/bench/%.o,$(BENCH_LIMITS))

$(BENCH_LIMIT_OBJECTS): OWN_FLAGS = -O3 -ffp-contract=fast $(foreach word,$(subst _, ,$*),$(kernel_flags_$(word)))
$(BENCH_LIMIT_OBJECTS): $(BUILD)/obj/bench/limits-%.o: tests/bench/limits.c
	@mkdir -p $(@D)
	$(COMPILE)

$(BENCH_LIMITS): $(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(call library,common)
	@mkdir -p $(@D)
	$(LINK)

$(BENCH_TOOLS): $(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(call library,common)
	@mkdir -p $(@D)
	$(LINK)

.PHONY: bench bench-tools
bench-tools: $(BENCH_LIMITS) $(BENCH_TOOLS) ## build the benchmark's own programs

bench: $(PROGRAMS) bench-tools ## time Ravine and its peers; see docs/performance.md
	@python3 -B tests/bench/bench.py --build $(BUILD) $(BENCH_CHOICES) $(BENCH_FLAGS)
