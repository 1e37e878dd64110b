import fc from "fast-check";

// Property tests are seeded, so a failure repeats. ESO_SEED tries other inputs.
fc.configureGlobal({ seed: Number(process.env.ESO_SEED ?? 718) });
