"""The parts of report.html. Python works out every figure; the scripts only draw."""
