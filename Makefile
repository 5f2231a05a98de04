LINT_VERSION := v2.15.0
LINT := bin/golangci-lint-$(LINT_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)/apidiff
FUZZ_TIME ?= 3m

.PHONY: build test lint api reports golden bench profile fuzz dist

build:
	go build -o bin/edr ./cmd/edr

test:
	go test ./...

lint: $(LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	$(LINT) run ./...

$(LINT):
	GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# Fails if the exported Go API no longer has all that the release's had.
api: $(APIDIFF)
	bash .ci/api $(APIDIFF)

$(APIDIFF):
	GOBIN=$(abspath $(@D)) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# Reports mirror the path from the working folder, so these two run in scenarios/.
reports: build
	cd scenarios && ../bin/edr build examples -o ../reports --book ../reports/examples.pdf

golden: build
	cd scenarios && ../bin/edr check examples --golden ../golden --update

# Needs R with its packages survival and relsurv: r-cran-survival and r-cran-relsurv on Debian.
bench: build
	go run ./cmd/edr/internal/bench bin/edr cmd/edr/testdata/acceptance

# Go compiles edr by this profile. Run it again after a change to the path that every study takes.
profile:
	CGO_ENABLED=0 go test ./cmd/edr -pgo=off -trimpath -run '^$$' -bench Study -benchtime 20s -cpuprofile cpu.prof
	go tool pprof -proto -output cmd/edr/default.pgo edr.test cpu.prof

fuzz:
	for package in $$(go list ./...); do \
		for target in $$(go test $$package -list '^Fuzz' | grep '^Fuzz'); do \
			go test $$package -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZ_TIME) -fuzzminimizetime 3s || exit 1; \
		done; \
	done

dist:
	bash .ci/dist
