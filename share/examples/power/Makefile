# The power of the global envelope test against Thomas processes of intensity 100.
# Run it in an empty folder: make -j -f THIS_FILE. After an interruption, run it again.

SCALES ?= 0.02 0.05 0.1
SIZES ?= 0.5 1 2 5
TRIALS ?= 100
NSIM ?= 199
LEVEL ?= 0.05

SHELL = bash
.SHELLFLAGS = -e -o pipefail -c
.SECONDARY:

# A cell of the grid is named SCALE_MU.
CELLS = $(foreach scale,$(SCALES),$(addprefix $(scale)_,$(SIZES)))
scale = $(word 1,$(subst _, ,$*))
mu = $(word 2,$(subst _, ,$*))
seed = $$(echo $* | cksum | cut -d ' ' -f 1)

# A file gets its name only when it is whole, so make never trusts half a result. The tools' -o sees
# to that; the other recipes rename.
power.csv: $(CELLS:=.p)
	{ echo scale,mu,trials,power; for cell in $(CELLS); do \
		awk -v cell=$${cell/_/,} '{ n += $$1 <= $(LEVEL) } END { print cell "," NR "," n / NR }' $$cell.p; \
	done; } >$@.part
	mv $@.part $@
	@cat $@

%.jsonl:
	rthomas 100/$(mu) $(scale) $(mu) -w unit --nsim $(TRIALS) --seed $(seed) -o $@

# Each trial's simulations have the trial's count, and streams that follow from its number.
%.p: %.jsonl
	while read -r observed; do \
		runifpoint --like --nsim $(NSIM) --seed $(seed) -j1 -f bin <<<"$$observed" | \
			ppenvelope L <(echo "$$observed") -j1 -q -f json | jq .p; \
	done <$< >$@.part
	mv $@.part $@
