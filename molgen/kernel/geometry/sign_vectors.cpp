#include "sign_vectors.hpp"

#include <algorithm>

namespace molgen::geometry {
namespace {

class Solver {
  public:
    Solver(const SignProblem& problem, const std::function<void(std::uint64_t)>& found,
           const std::function<void()>& poll)
        : problem_(problem),
          found_(found),
          poll_(poll),
          signs_(problem.variables),
          watching_(problem.variables) {
        for (const std::vector<Term>& relation : problem.relations)
            for (const Term& term : relation)
                for (int v : {term.first, term.second})
                    if (v >= 0) watching_[v].push_back(&relation);
    }

    void choose(int v) {
        if (!may_be_least()) return;
        while (v < problem_.chosen && signs_[v]) ++v;
        if (v < problem_.chosen) {
            either_sign(v, [&] { return choose(v + 1), false; });
        } else if (complete(v)) {
            std::uint64_t bits = 0;
            for (int i = 0; i < problem_.chosen; ++i) bits |= std::uint64_t{signs_[i] < 0} << i;
            found_(bits);
        }
    }

  private:
    int value(const Term& term) const {
        return term.sign * signs_[term.first] * (term.second < 0 ? 1 : signs_[term.second]);
    }

    // Goes on from each sign that leads to no contradiction, until that succeeds. It leaves no
    // trace.
    bool either_sign(int v, const auto& go_on) {
        if (++steps_ % 4096 == 0) poll_();
        const std::size_t before = trail_.size();
        bool done = false;
        for (int sign = 1; sign >= -1 && !done; sign -= 2) {
            done = set(v, sign) && go_on();
            for (; trail_.size() > before; trail_.pop_back()) signs_[trail_.back()] = 0;
        }
        return done;
    }

    bool complete(int v) {
        while (v < problem_.variables && signs_[v]) ++v;
        return v == problem_.variables || either_sign(v, [&] { return complete(v + 1); });
    }

    // With all that follows: if all terms of a relation but one are equal, the last must differ.
    bool set(int variable, int sign) {
        std::size_t next = trail_.size();
        signs_[variable] = sign;
        for (trail_.push_back(variable); next < trail_.size(); ++next) {
            for (const std::vector<Term>* relation : watching_[trail_[next]]) {
                int sum = 0;
                const Term* open = nullptr;
                for (const Term& term : *relation) {
                    const int own = value(term);
                    sum += own;
                    if (!own) open = &term;
                }
                if (std::abs(sum) + !!open < std::ssize(*relation)) continue;
                if (!open) return false;
                const int v = signs_[open->first] ? open->second : open->first;
                signs_[v] = 1;
                const int if_plus = value(*open);
                signs_[v] = sum > 0 ? -if_plus : if_plus;
                if (if_plus) trail_.push_back(v);
            }
        }
        return true;
    }

    bool may_be_least() const {
        return std::ranges::all_of(problem_.symmetries, [&](const std::vector<Term>& image) {
            for (int i = 0; i < problem_.chosen; ++i) {
                const int other = value(image[i]);
                if (!other || !signs_[i]) break;
                if (other != signs_[i]) return other < 0;
            }
            return true;
        });
    }

    const SignProblem& problem_;
    const std::function<void(std::uint64_t)>& found_;
    const std::function<void()>& poll_;
    std::vector<int> signs_, trail_;
    std::vector<std::vector<const std::vector<Term>*>> watching_;
    std::uint64_t steps_ = 0;
};

}  // namespace

void each_sign_vector(const SignProblem& problem, const std::function<void(std::uint64_t)>& found,
                      const std::function<void()>& poll) {
    Solver(problem, found, poll).choose(0);
}

}  // namespace molgen::geometry
