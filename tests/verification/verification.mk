# docs/verification.md describes the table and its cases.
.PHONY: verification
verification: $(PROGRAMS) $(SYSTEM_TESTS) ## measure the errors of docs/verification.md, and write them there
	@python3 -B tests/verification/table.py $(BUILD)/tests docs/verification.md

$(BUILD)/tests/system/test_verification: | $(BUILD)/tests/system/test_references
