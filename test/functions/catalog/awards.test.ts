import { testCases } from "../../support/cases";

testCases("awards");
