// The best structures so far, each once, and each with its best assignment.
#pragma once

#include <map>
#include <unordered_map>

#include "assigner.hpp"
#include "judge.hpp"

namespace molgen::spectra {

// A skeleton with its hydrogens.
struct Finding {
    struct Atom {
        std::uint8_t kind, hydrogens;
        std::uint32_t colour;
    };
    struct Bond {
        std::uint8_t a, b, order;
    };

    std::vector<Atom> atoms;
    // Its bonds, once for each distinct compound. Only the likes of cyclooctatetraene have several.
    std::vector<std::vector<Bond>> forms;
    Hash invariant;
    Assigned assigned;

    Graph graph(int form = 0) const;
};

class Findings {
  public:
    // Each number of concessions has a list of its own, since it is not yet known how many the
    // answer will allow.
    // With a ceiling, it leaves out what other findings have already bettered.
    explicit Findings(std::size_t top, double ceiling = kImpossible)
        : top_(top), ceiling_(ceiling) {}

    // The highest cost with which a structure with so many concessions could still be among the
    // best.
    double ceiling(int concessions) const;
    // Whether such a fit could still be among the best.
    bool is_promising(const Fit& fit, double slack = 0) const;
    // Of the structure that the scorer has predicted. Returns false if the judge refuses it.
    bool offer(const Scorer& scorer, const Assigned& assigned, Judge& judge);
    void merge(const Findings& other);

    // Best first: those with at most so many concessions, and any within a margin of the very best.
    std::vector<Finding> ranked(int most_concessions, double margin) const;
    const Finding* best() const;
    std::size_t size() const;

  private:
    struct List {
        std::vector<Finding> found;
        std::unordered_multimap<Hash, int> places;
        double threshold = kImpossible;

        // If it has the skeleton, it keeps the better of the two assignments.
        bool absorb(const Finding& finding);
        void add(Finding finding, std::size_t top);
        void keep_best(std::size_t top);
    };

    std::size_t top_;
    double ceiling_;
    std::map<int, List> lists_;
};

}  // namespace molgen::spectra
