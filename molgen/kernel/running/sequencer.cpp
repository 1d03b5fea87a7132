#include "sequencer.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "../base/host.hpp"

namespace molgen {

Sequencer::Sequencer(int workers, std::size_t backlog)
    : backlog_limit_(backlog),
      working_(workers),
      budget_(workers == 1 ? std::numeric_limits<double>::infinity() : 1024),
      heard_(workers) {}

std::uint64_t Sequencer::claim(int worker, std::deque<double>& budgets) {
    std::lock_guard lock(mutex_);
    units_.emplace_back();
    budgets_.push_back(budget_);
    budgets.assign(budgets_.begin() + (heard_[worker] - first_budget_), budgets_.end());
    heard_[worker] = first_budget_ + budgets_.size();
    for (const auto by_all = std::ranges::min(heard_); first_budget_ < by_all; ++first_budget_) {
        budgets_.pop_front();
    }
    return heard_[worker] - 1;
}

void Sequencer::submit(std::uint64_t ticket, Chunk& chunk) {
    Chunk waiting{nullptr, std::exchange(chunk.size, 0), std::exchange(chunk.records, 0)};
    if (!waiting.compact()) {
        waiting.text = std::move(chunk.text);
    } else if (waiting.size > 0) {
        waiting.text.reset(new char[waiting.size]);
        std::copy_n(chunk.text.get(), waiting.size, waiting.text.get());
    }
    std::lock_guard lock(mutex_);
    if (waiting.size == 0) {
        bare_records_ += waiting.records;
    } else {
        backlog_ += waiting.footprint();
        units_[ticket - first_unit_].chunks.push_back(std::move(waiting));
    }
    if (has_output()) changed_.notify_all();
}

// The budget rises slowly and falls fast: one huge unit holds up more than many tiny ones do.
void Sequencer::finish(std::uint64_t ticket, double budget, double fullness) {
    std::lock_guard lock(mutex_);
    budget_ =
        std::max(1.0, budget * std::max(0.25, 1.02 / (1 + 0.015 * fullness * (1 + fullness / 2))));
    units_[ticket - first_unit_].finished = true;
    drop_finished_units();
}

void Sequencer::retire(int worker) {
    std::lock_guard lock(mutex_);
    heard_[worker] = std::numeric_limits<std::uint64_t>::max();
    --working_;
    changed_.notify_all();
}

void Sequencer::drop_finished_units() {
    const std::uint64_t before = first_unit_;
    while (!units_.empty() && units_.front().finished && units_.front().chunks.empty()) {
        units_.pop_front();
        ++first_unit_;
    }
    if (first_unit_ != before) changed_.notify_all();
}

// The owner of the oldest unit may always add a chunk, or the backlog could never be read.
bool Sequencer::has_room(std::uint64_t ticket) const {
    return backlog_ < backlog_limit_ || (ticket == first_unit_ && units_.front().chunks.empty());
}

bool Sequencer::has_output() const {
    return bare_records_ > 0 || (!units_.empty() && !units_.front().chunks.empty());
}

bool Sequencer::await_room(std::uint64_t ticket, bool or_output) {
    std::unique_lock lock(mutex_);
    const auto ready = [&] { return has_room(ticket) || stopped() || (or_output && has_output()); };
    if (!ready()) changed_.wait_for(lock, kPatience, ready);
    return has_room(ticket);
}

std::optional<Chunk> Sequencer::take(bool wait) {
    std::unique_lock lock(mutex_);
    if (wait) {
        changed_.wait_for(lock, kPatience, [&] { return has_output() || !working_ || stopped(); });
    }
    if (failure_) std::rethrow_exception(failure_);
    if (!has_output()) return std::nullopt;
    if (bare_records_ > 0) return Chunk{nullptr, 0, std::exchange(bare_records_, 0)};
    Chunk chunk = std::move(units_.front().chunks.front());
    units_.front().chunks.pop_front();
    backlog_ -= chunk.footprint();
    drop_finished_units();
    changed_.notify_all();
    return chunk;
}

bool Sequencer::exhausted() {
    std::lock_guard lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    return working_ == 0 && !has_output();
}

std::unique_ptr<char[]> Sequencer::new_buffer() {
    std::lock_guard lock(mutex_);
    if (spare_buffers_.empty())
        return std::unique_ptr<char[]>(new char[Chunk::kFull + Host::kOverrun]);
    auto buffer = std::move(spare_buffers_.back());
    spare_buffers_.pop_back();
    return buffer;
}

void Sequencer::recycle(Chunk chunk) {
    std::lock_guard lock(mutex_);
    if (!chunk.compact()) spare_buffers_.push_back(std::move(chunk.text));
}

void Sequencer::stop(std::exception_ptr failure) {
    std::lock_guard lock(mutex_);
    if (!failure_) failure_ = failure;
    stopped_ = true;
    changed_.notify_all();
}

}  // namespace molgen
