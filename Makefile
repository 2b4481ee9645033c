# `make` builds build/bin/* and build/libsim.a. It installs nothing; `make deps` does.
# V=1 shows the commands.

BUILD ?= build
PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*SIM_RELEASE "\(.*\)"/\1/p' lib/core/version.h)
CFLAGS ?= -O3 -g1
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla \
	-Wno-missing-field-initializers
# Fused multiply-adds would make seeded results depend on the processor.
DIALECT = -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Ilib -pthread -ffp-contract=off \
	-fno-math-errno -fno-trapping-math
# R and Python packages link libsim into shared objects. Its functions may still be inlined.
PIC = -fPIC -fno-semantic-interposition
COMPILE = $(CC) $(DIALECT) $(PIC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
# A tool loads only the libraries that it calls.
LIBRARIES = -Wl,--as-needed -lgsl -lgslcblas -lfftw3 -lcairo -lcjson -lm -ldl
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)

SOURCES := $(wildcard lib/*/*.c lib/*/*/*.c lib/*/*/*/*.c)
CLI_SOURCES := $(filter lib/cli/%,$(SOURCES))
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(SOURCES))
TOOLS := $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard test/unit/*.c))
TEST_SUPPORT := $(wildcard test/support/*.c)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
# Starts a recipe's line: it prints a verb and a file in place of the command, unless V=1 or -s.
say = $(if $(filter 1,$(V)),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '$(1) $(2)';))

.PHONY: all deps requirements demo test test-programs sanitize lint fuzz gallery bench \
	install uninstall dist deb clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS) $(BUILD)/libsim.a

deps:
	@share/setup install $(if $(filter test sanitize,$(MAKECMDGOALS)),test) \
		$(filter lint fuzz bench deb,$(MAKECMDGOALS))

# Waits for `deps` if that is a goal, so that `make -j deps test` works too.
requirements: $(filter deps,$(MAKECMDGOALS))
	@CC='$(CC)' share/setup check

$(BUILD)/obj/%.o: %.c Makefile | requirements
	@mkdir -p $(@D)
	$(call say,CC,$<) $(COMPILE) -c $< -o $@

$(BUILD)/obj/test/%.o: CPPFLAGS += -Itest

# The command line prints and exits, so it stays out of libsim.
$(BUILD)/libsim.a: $(call objects,$(LIB_SOURCES))
$(BUILD)/libcli.a: $(call objects,$(CLI_SOURCES))
$(BUILD)/libtest.a: $(call objects,$(TEST_SUPPORT))
$(BUILD)/%.a:
	@rm -f $@
	$(call say,AR,$@) $(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/libcli.a $(BUILD)/libsim.a
	@mkdir -p $(@D)
	$(call say,LD,$@) $(LINK) $^ $(LIBRARIES) -o $@

$(BUILD)/test/%: $(BUILD)/obj/test/%.o $(BUILD)/libtest.a $(BUILD)/libsim.a
	@mkdir -p $(@D)
	$(call say,LD,$@) $(LINK) $^ $(LIBRARIES) -lgeos_c -o $@

demo: all
	@PATH="$(abspath $(BUILD))/bin:$$PATH" share/examples/demo

test-programs: all $(TEST_PROGRAMS)

test: test-programs
	@share/setup check test
	@BUILD='$(abspath $(BUILD))' test/run $(SUITES)

SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
sanitize: | requirements
	@SANITIZED=1 ASAN_OPTIONS=quarantine_size_mb=4:malloc_context_size=8 \
		LSAN_OPTIONS=suppressions='$(CURDIR)/test/support/leaks':print_suppressions=0 \
		$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1 $(SANITIZERS)' \
		LDFLAGS=$(if $(findstring clang,$(CC)),,'-static-libasan -static-libubsan')

lint: | requirements
	@share/setup check lint
	@CC='$(CC)' DIALECT='$(DIALECT)' WARNINGS='$(WARNINGS)' test/lint $(FILES)

fuzz: | requirements
	@share/setup check fuzz
	@BUILD='$(abspath $(BUILD))' DIALECT='$(DIALECT)' test/fuzz/run $(TARGETS)

gallery: all
	@PATH="$(abspath $(BUILD))/bin:$$PATH" share/gallery
	@PATH="$(abspath $(BUILD))/bin:$$PATH"; \
		rthomas 25 0.02 12 -w unit --seed 1 | ppplot --width 200 --dpi 110 -o share/thomas.png

bench: all
	@share/setup check bench
	@PATH="$(abspath $(BUILD))/bin:$$PATH" test/bench/compare $(ROWS)

NAMES = $(notdir $(TOOLS))
PAGES = $(notdir $(wildcard man/*))
TO = $(DESTDIR)$(PREFIX)
BASH_COMPLETIONS = $(TO)/share/bash-completion/completions
ZSH_COMPLETIONS = $(TO)/share/zsh/site-functions

install: all
	install -d '$(TO)/bin' '$(TO)/include' '$(TO)/lib/pkgconfig' '$(TO)/share/pointsim' \
		'$(BASH_COMPLETIONS)' '$(ZSH_COMPLETIONS)'
	install $(BUILD)/bin/* '$(TO)/bin'
	install -m 644 lib/sim.h '$(TO)/include'
	install -m 644 $(BUILD)/libsim.a '$(TO)/lib'
	umask 022 && sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(VERSION)|' share/libsim.pc.in \
		>'$(TO)/lib/pkgconfig/libsim.pc'
	umask 022 && cp -R share/data share/examples '$(TO)/share/pointsim'
	for section in 1 3 5 7; do \
		install -D -m 644 -t '$(TO)'/share/man/man$$section man/*.$$section || exit; done
	umask 022 && for tool in $(BUILD)/bin/*; do \
		share/completions bash $$tool >'$(BASH_COMPLETIONS)'/$${tool##*/} && \
		share/completions zsh $$tool >'$(ZSH_COMPLETIONS)'/_$${tool##*/} || exit; done

uninstall:
	@for tool in $(NAMES); do \
		rm -f '$(TO)'/bin/$$tool '$(BASH_COMPLETIONS)'/$$tool '$(ZSH_COMPLETIONS)'/_$$tool; done
	@for page in $(PAGES); do rm -f '$(TO)'/share/man/man$${page##*.}/$$page; done
	rm -f '$(TO)/include/sim.h' '$(TO)/lib/libsim.a' '$(TO)/lib/pkgconfig/libsim.pc'
	rm -rf '$(TO)/share/pointsim'

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/pointsim-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--transform 's,^,pointsim-$(VERSION)/,' \
		.ci .clang-format .clang-tidy Makefile README.md cmd lib man share test

deb: all
	@share/setup check deb
	rm -rf $(BUILD)/stage
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/stage PREFIX=/usr
	share/deb $(BUILD)/stage $(VERSION)

clean:
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(call objects,$(wildcard cmd/*.c test/*/*.c) $(SOURCES)))
