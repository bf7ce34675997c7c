#include "seamflow/study/fit/fit.hpp"

#include <iostream>

#include <fmt/core.h>

#include "seamflow/base/memory.hpp"
#include "seamflow/base/stopwatch.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/study/fit/laboratory.hpp"
#include "seamflow/study/sensitivity/response.hpp"

namespace seamflow {
namespace {

Unknown unknown_in(const std::string& argument, const Document& document) {
    const std::size_t sign = argument.find('=');
    const std::size_t colon = argument.find(':', sign);
    const bool has_form = colon != std::string::npos;
    const std::optional<double> low =
        has_form ? parse_number(trimmed(argument.substr(sign + 1, colon - sign - 1))) : std::nullopt;
    const std::optional<double> high =
        has_form ? parse_number(trimmed(argument.substr(colon + 1))) : std::nullopt;
    if (!low || !high || *low >= *high) {
        throw InputError("--vary " + argument, "these are no bounds",
                         "For a fit, write --vary KEY=LOW:HIGH, with LOW below HIGH.");
    }
    const Input input = input_named(trimmed(argument.substr(0, sign)), document, "--vary");
    return {input.key, *low, *high, input.value};
}

std::vector<Unknown> unknowns_of(const Document& document, const FitOptions& options, Log& log) {
    if (options.bounds.empty() || options.data_file.empty()) {
        throw InputError("command line", "a fit needs parameters and data",
                         "Give --vary KEY=LOW:HIGH and --data FILE.");
    }
    const std::map<std::string, double> earlier =
        options.resumes ? best_values_in(options.folder) : std::map<std::string, double>();
    if (options.resumes) {
        log.inform(earlier.empty()
                       ? "note: there is no trial to resume from, so the fit starts from the case's values"
                       : "The fit goes on from its best trial.");
    }
    std::vector<Unknown> unknowns;
    for (const std::string& argument : options.bounds) {
        Unknown unknown = unknown_in(argument, document);
        if (std::ranges::count(unknowns, unknown.name, &Unknown::name) > 0) {
            throw InputError("--vary " + argument, "'" + unknown.name + "' is varied twice",
                             "Give its bounds once.");
        }
        const double wanted = earlier.contains(unknown.name) ? earlier.at(unknown.name) : unknown.guess;
        unknown.guess = std::clamp(wanted, unknown.low, unknown.high);
        if (unknown.guess != wanted) {
            log.inform(fmt::format("note: {} = {:g} lies outside its bounds, so the fit starts at {:g}",
                                   unknown.name, wanted, unknown.guess));
        }
        unknowns.push_back(unknown);
    }
    return unknowns;
}

std::vector<double> guesses_of(const std::vector<Unknown>& unknowns) {
    std::vector<double> values(unknowns.size());
    std::ranges::transform(unknowns, values.begin(), &Unknown::guess);
    return values;
}

LabData read_lab_data(const CaseSource& source, const FitOptions& options,
                      const std::vector<Unknown>& unknowns, Log& log) {
    const PluginCatalog plugins = source.plugins(log);
    Log silence(std::cerr, Log::Level::silent);
    const auto case_with = [&](std::vector<Override> changes, Log& messages) {
        std::ranges::copy(overrides_for(unknowns, guesses_of(unknowns)), std::back_inserter(changes));
        return read_case(source.document(changes), {plugins, messages, memory_limit(1)});
    };
    const Case setup = case_with({}, log);
    LabContext context{options.data_file.string(),
                       require_columns(setup),
                       {},
                       [&](const std::vector<Override>& changes) { return case_with(changes, silence); },
                       log};
    std::ranges::transform(unknowns, std::back_inserter(context.fitted), &Unknown::name);
    const PointTable table =
        read_points(options.data_file, "--data", source.document().root, log, measurable(context.monitors));
    for (const std::string& heading : table.values.headings) {
        if (setup.parameters.contains(heading) && std::ranges::count(context.monitors, heading) > 0) {
            throw InputError(context.file, "'" + heading + "' is both a parameter and a monitor",
                             fmt::format("Head the column parameters.{0} or monitor.{0}.", heading));
        }
    }
    source.refuse_to_set(table.values.headings);
    return lab_data_in(table, context);
}

class Fit {
public:
    Fit(const CaseSource& source, const FitOptions& options, Log& log)
        : source_(source),
          log_(log),
          unknowns_(unknowns_of(source.document(), options, log)),
          lab_(read_lab_data(source, options, unknowns_, log)),
          observations_(lab_.observations()),
          folder_(options.folder, false, "fit"),
          laboratory_(source, lab_, unknowns_, options.jobs) {
        for (const char* name : {fitted_case_file, "residuals.csv", report_name}) {
            folder_.claim(name);
        }
        note_best(guesses_of(unknowns_));
    }

    Estimate run() {
        log_.inform(lab_.description());
        try {
            const auto [best, has_converged] = search();
            if (!has_converged) {
                throw ConvergenceError(
                    "the fit",
                    fmt::format("it found no minimum in {} trials, of which {} failed; the best was {}",
                                progress_.trials, progress_.failed_trials, describe(best.unknowns)),
                    std::string("Start nearer, or narrow the bounds") +
                        (lab_.is_transient ? ", or lower time.tolerance" : "") +
                        ". --resume goes on from there.");
            }
            return finish(best);
        } catch (const std::exception& error) {
            progress_.status =
                dynamic_cast<const Interruption*>(&error) == nullptr ? "failed" : "interrupted";
            progress_.message = describe_failure(error).message;
            save(nullptr);
            throw;
        }
    }

private:
    std::string describe(const std::vector<double>& values) const {
        std::vector<std::string> assignments(values.size());
        std::ranges::transform(unknowns_, values, assignments.begin(),
                               [](const Unknown& unknown, double value) {
                                   return fmt::format("{}={:.6g}", unknown.name, value);
                               });
        return join(assignments);
    }

    /// From the case's own values. If they cannot be solved, or lead to where a parameter has no effect, the
    /// middle of the bounds is tried too.
    Minimum search() {
        std::vector<double> middle(unknowns_.size());
        std::ranges::transform(unknowns_, middle.begin(), [](const Unknown& own) {
            return own.is_logarithmic() ? std::sqrt(own.low * own.high) : (own.low + own.high) / 2;
        });
        std::optional<Minimum> best;
        std::optional<Failure> first_failure;
        for (const std::vector<double>& start : {guesses_of(unknowns_), middle}) {
            std::optional<Prediction> prediction = predict(start);
            if (!prediction) {
                first_failure = first_failure.value_or(last_failure_);
                continue;
            }
            Minimum found = minimize(unknowns_, observations_, std::bind_front(&Fit::predict, this),
                                     {start, std::move(*prediction)});
            if (!best || chi_squared(found.trial.prediction, observations_) <
                             chi_squared(best->trial.prediction, observations_)) {
                best = std::move(found);
            }
            if (std::ranges::all_of(estimate_at(best->trial, unknowns_, observations_).parameters,
                                    &Estimate::Parameter::has_effect)) {
                break;
            }
        }
        if (!best) {
            throw Error(first_failure->status, "the fit",
                        "neither the first guess nor the middle of the bounds could be solved:",
                        first_failure->message);
        }
        return std::move(*best);
    }

    std::optional<Prediction> predict(const std::vector<double>& values) {
        Laboratory::Results results = laboratory_.run(values);
        const std::string heading = fmt::format("trial {}: {}", ++progress_.trials, describe(values));
        if (!results.prediction) {
            ++progress_.failed_trials;
            last_failure_ = results.failure;
            log_.inform(heading + " fails: " + last_failure_.message);
            return std::nullopt;
        }
        const double misfit = chi_squared(*results.prediction, observations_);
        log_.inform(
            fmt::format("{} misses the data by {:.4g} {} (root mean square)", heading,
                        std::sqrt(misfit / count(lab_.data)) * (observations_.scales_are_errors ? 1 : 100),
                        observations_.scales_are_errors ? "standard errors" : "%"));
        if (misfit < least_misfit_) {
            least_misfit_ = misfit;
            model_warnings_ = std::move(results.warnings);
            note_best(values);
        }
        return std::move(results.prediction);
    }

    void note_best(const std::vector<double>& values) {
        for (std::size_t index = 0; index < values.size(); ++index) {
            progress_.best[unknowns_[index].name] = values[index];
        }
        save(nullptr);
    }

    void save(const Estimate* estimate) {
        progress_.seconds = stopwatch_.seconds();
        progress_.warnings = log_.warnings();
        folder_.write(fit_file, fit_json(progress_, estimate));
    }

    /// One of each kind, from the last experiment that has it.
    void pass_on_model_warnings() {
        constexpr std::size_t telling_letters = 30;
        std::map<std::string, std::string> by_kind;
        std::ranges::sort(model_warnings_);
        for (const auto& [experiment, warning] : model_warnings_) {
            std::string kind = warning;
            std::erase_if(kind,
                          [](unsigned char letter) { return std::isalpha(letter) == 0 || letter == 'e'; });
            const std::string conditions = lab_.experiments[experiment].description();
            if (std::ranges::count(log_.warnings(), warning) == 0) {
                by_kind[kind.substr(0, telling_letters) +
                        kind.substr(kind.size() - std::min(kind.size(), telling_letters))] =
                    conditions.empty() ? warning : fmt::format("at {}: {}", conditions, warning);
            }
        }
        for (const auto& [kind, warning] : by_kind) {
            log_.pass_on(warning);
        }
    }

    Estimate finish(const Trial& best) {
        Estimate estimate = estimate_at(best, unknowns_, observations_);
        for (const Warning& doubt : estimate.doubts) {
            log_.warn(doubt.name, doubt.text);
        }
        pass_on_model_warnings();
        note_best(best.unknowns);
        const Document fitted = source_.document(overrides_for(unknowns_, best.unknowns));
        folder_.write(fitted_case_file, fitted.text);
        report_fit(estimate, lab_, best.prediction, progress_, {fitted, "Fit"}, folder_);
        progress_.status = "converged";
        save(&estimate);
        folder_.mark_finished();
        return estimate;
    }

    const CaseSource& source_;
    Log& log_;
    Stopwatch stopwatch_;
    std::vector<Unknown> unknowns_;
    LabData lab_;
    Observations observations_;
    ResultFolder folder_;
    Laboratory laboratory_;
    FitProgress progress_;
    double least_misfit_ = infinity;
    std::vector<std::pair<Index, std::string>> model_warnings_;  ///< at the best trial
    Failure last_failure_;
};

}  // namespace

Estimate fit(const CaseSource& source, const FitOptions& options, Log& log) {
    return Fit(source, options, log).run();
}

}  // namespace seamflow
