import { testCases } from "../../../support/cases";

testCases("accounting");
