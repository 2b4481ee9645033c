# The power of the global envelope test against Thomas processes of intensity 100.
# Run it in an empty folder: make -j -f THIS_FILE. After an interruption, run it again.

SCALES ?= 0.02 0.05 0.1
SIZES ?= 0.5 1 2 5
TRIALS ?= 100
NSIM ?= 199
LEVEL ?= 0.05
SEED ?= 1

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
.SECONDARY:

# The design has a row for each pair of parameters, and each row is a job.
DESIGN = $(foreach scale,$(SCALES),$(foreach mu,$(SIZES),$(scale),$(mu)))
ROWS := $(shell seq $(words $(DESIGN)))

# A file gets its name only when it is whole, so make never trusts half a result. The tools' -o sees
# to that; the other recipes rename.
power.csv: $(ROWS:=.power)
	{ echo scale,mu,trials,power; cat $^; } >$@.part
	mv $@.part $@
	@cat $@

design.csv:
	printf '%s\n' scale,mu $(DESIGN) >$@.part
	mv $@.part $@

# The table gives SCALE and MU, and KAPPA is worked out from it.
%.jsonl: design.csv
	rthomas 100/mu --params $< --rows $* -w unit --nsim $(TRIALS) --seed $(SEED) -o $@

# Each trial's simulations have the trial's count, and streams that follow from its number. The
# row's parameters reach the result as its keys.
%.tests: %.jsonl
	while read -r observed; do \
		runifpoint --like --nsim $(NSIM) --seed $(SEED) -j1 -f bin <<<"$$observed" | \
			ppenvelope L <(echo "$$observed") -j1 -q | jq -c '{keys, p}'; \
	done <$< >$@.part
	mv $@.part $@

%.power: %.tests
	jq -rs '[.[0].keys[], length, (map(select(.p <= $(LEVEL))) | length) / length] | @csv' $< >$@.part
	mv $@.part $@
