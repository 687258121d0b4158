// Stands in for ts-morph in the bundles, which all share one copy in dist/.
const { join } = require("node:path");

module.exports = require(join(__dirname, "ts-morph.js"));
