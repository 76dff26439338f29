#pragma once

#include <array>
#include <cstdint>

#include "experiments/study/family.hpp"
#include "mcqn/model.hpp"

// The papers' models, but for Sauer's. Each is named after its parameters.
namespace mcqn::papers {

/// Lazowska and Zahorjan's Table 3.1: the CPU and disks of Sauer's model, with so many jobs kept there.
Model central_subsystem(int editing, int computing);

enum class Arrivals { poisson, finite_sources };

/// A network like that of Thomasian and Bay's Table 1-1. Each chain crosses three channels drawn at random,
/// and has a window of its own. The busiest channel is offered a load of 0.6.
Model window_network(int chains, int channels, Arrivals arrivals, int window = 3);

/// Thomasian and Bay's Table 3-1: four open chains with windows, each with a demand of 0.5 at five stations.
Model four_chains(const std::array<double, 4>& arrival_rates, int window);

/// The random networks of their Table 5-1, from the specs in experiments/studies.
study::Family random_chains(bool is_heavy);

/// Reiser's Figure 13.
Model terminal_system(int users);

/// Reiser's Figure 19: APL preempts IMS at a CPU of so many million instructions a second.
Model apl_and_ims(double speed);

/// Reiser's Figure 22.
Model central_server(int jobs);

/// Bryant's queue, with a server for each loaded job and unit service. It holds at most `jobs`, which arrive
/// at `rate` in all (Poisson) or each (finite sources).
Model storage_queue(const Size& sizes, int blocks, Arrivals arrivals, int jobs, double rate);

/// A stand-in for Bryant's Univac sizes, of which only the moments survive: geometric on 4 to 150, mean 29.
Size univac_stand_in();

}  // namespace mcqn::papers
