# `make test LEAN=required` fails, rather than skips the Lean tests, when `lake` is missing.
LEAN ?= optional

# The benchmark also measures these files, where they exist.
SHARED ?= ../shared
SCHEMES := cfa-life2 exp2-1600 exp3-1600 exp4-1600 file file-e intro intro-e jwig-cal_main t800 \
	xhtmlf-div-2 xhtmlf-m-church
FILES ?= $(wildcard $(SCHEMES:%=$(SHARED)/hrs/%.hrs) $(SHARED)/acceptance/*.lnd)

FUZZ ?= lnd hrs certificate
FUZZ_SECONDS ?= 600

.PHONY: build test lint bench bench-inputs refresh fuzz check-install

build:
	cargo build --release --locked

test:
	@if [ "$(LEAN)" = required ] && ! command -v lake >/dev/null; then \
		echo "error: LEAN=required, but lake is not on PATH" >&2; exit 1; fi
	LEAN=$(LEAN) cargo test --locked
	@command -v lake >/dev/null || echo "The Lean tests were SKIPPED, because lake is not on PATH."

lint:
	cargo fmt --all --check
	cargo clippy --locked --workspace --no-default-features --all-targets -- -D warnings

bench:
	@cargo bench --locked --quiet --bench table -- $(FILES)

# Writes the random claims and the families that `make bench` measures, and prints their paths.
bench-inputs:
	@cargo bench --locked --quiet --bench table -- --inputs

# Rewrites certificates/*.cert, docs/pictures/, the sessions in the manual and the snapshots of the command line. Read the diff afterwards.
refresh:
	INSTA_UPDATE=always cargo test --locked --test cli -- --skip the_shared

# Needs `cargo install cargo-fuzz` and a C++ compiler.
fuzz:
	@set -e; for target in $(FUZZ); do fuzz/run $$target $(FUZZ_SECONDS); done

# Installs the last commit from a git URL and from its package, and uses each binary in an empty folder.
check-install:
	tests/install
