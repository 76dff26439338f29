#pragma once

#include "experiments/output/writers/report.hpp"
#include "mcqn/compare.hpp"

namespace mcqn {

/// The tables of one result: a row for each class, station and region.
std::vector<Block> result_blocks(const Model& model, const Result& result);

/// The tables of several: a row for each method, with errors against the simulation.
std::vector<Block> comparison_blocks(const Model& model, const Comparison& comparison);

Table percentile_table(const Result& result);

/// A table for each distribution of jobs that the result has.
void add_distributions(const Result& result, std::vector<Block>& blocks);

/// A row for each method and measure, at full precision: the layout for CSV.
Table long_table(const Comparison& comparison);

/// The warnings, each once, led by the methods that gave it.
std::vector<std::string> gathered_warnings(const Comparison& comparison);

/// How the result was got, in a sentence or two.
std::string provenance(const Result& result);

/// A measure's cell; a dash if it has no value.
Cell measure_cell(const Measure& measure, int digits = 4);
/// The figure, or the word for why there is none.
Cell response_cell(const ClassResult& jobs, int digits = 4);
void add_regimes(const Result& result, std::vector<Block>& blocks);

/// What `solve`, `simulate` and `compare` print.
std::string write_results(const Model& model, const Comparison& comparison, Format format);

}  // namespace mcqn
