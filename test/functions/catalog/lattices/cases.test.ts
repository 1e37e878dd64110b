import { testCases } from "../../../support/cases";

testCases("lattice");
