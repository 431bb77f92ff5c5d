library(testthat)
library(cdpp)

test_check("cdpp")
