/**
 * Boschen, Jones and Smith, exhibit 4. The paper's year 3 subtracts both earlier cumulative totals, so year 3 here
 * is appendix B's last cumulative total less the one before.
 */
export const CASE_EXPENSE = {
  service: [2_565_599, 2_459_801, 2_274_655],
  quantity: [3_078_719, 941_601, 3_279_735],
  strike: [2_874_371, 1_616_985, 2_808_700],
  indexed: [1_656_549, 1_588_237, 1_468_693],
};
