#pragma once

#include "experiments/study/run.hpp"

// A study over the ranks of MPI_COMM_WORLD. Rank 0 alone reads the spec and writes files.
namespace mcqn::mpi {

/// Rank 0's side. Its destructor lets the other ranks go, whether or not there was a study.
class Leader {
 public:
  Leader();
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  ~Leader();

  /// Sends each rank its next model as it comes free, while threads of this process run models too.
  void deal(const study::Spec& spec, study::Ledger& ledger, int threads);

 private:
  int ranks_ = 1;
  bool has_dealt_ = false;
};

/// The side of every other rank: runs models until told to stop.
void serve();

}  // namespace mcqn::mpi
