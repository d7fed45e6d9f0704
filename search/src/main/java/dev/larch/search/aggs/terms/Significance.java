package dev.larch.search.aggs.terms;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import dev.larch.search.aggs.core.AggregationOptions;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How to score a term that is more frequent in the documents at hand, the subset, than in the background.
 *
 * @param includeNegatives whether a term that is less frequent scores too
 * @param backgroundIsSuperset whether the background holds the subset
 */
public record Significance(
        Heuristic heuristic,
        boolean includeNegatives,
        boolean backgroundIsSuperset,
        @Nullable ScriptSource script) {

    /** The measures, by the names of their options. */
    public enum Heuristic {
        JLH,
        MUTUAL_INFORMATION,
        CHI_SQUARE,
        GND,
        PERCENTAGE,
        SCRIPT_HEURISTIC
    }

    /** The documents with a term, and all documents, in the subset and in the background. */
    record Counts(long subsetFrequency, long subsetSize, long backgroundFrequency, long backgroundSize) {}

    static Significance parse(AggregationOptions options) {
        Significance chosen = new Significance(Heuristic.JLH, false, true, null);
        for (Heuristic heuristic : Heuristic.values()) {
            JsonObject given = options.fields().object(Scalars.nameOf(heuristic));
            if (given != null) {
                JsonFields fields = given.fields(Scalars.nameOf(heuristic));
                boolean twoSided = heuristic == Heuristic.MUTUAL_INFORMATION || heuristic == Heuristic.CHI_SQUARE;
                chosen = new Significance(
                        heuristic,
                        twoSided && fields.bool("include_negatives", false),
                        !(twoSided || heuristic == Heuristic.GND) || fields.bool("background_is_superset", true),
                        heuristic == Heuristic.SCRIPT_HEURISTIC ? ScriptSource.parse(fields.required("script")) : null);
                fields.finish();
            }
        }
        return chosen;
    }

    ToDoubleFunction<Counts> scorer(ScriptEngine scripts) {
        if (script == null) {
            return this::score;
        }
        ScriptRun run = scripts.compile(script, ScriptContext.SCRIPT_HEURISTIC).newRun();
        return counts -> {
            run.params().put("_subset_freq", counts.subsetFrequency);
            run.params().put("_subset_size", counts.subsetSize);
            run.params().put("_superset_freq", counts.backgroundFrequency);
            run.params().put("_superset_size", counts.backgroundSize);
            return run.runAsDouble();
        };
    }

    private double score(Counts counts) {
        double both = (double) counts.subsetFrequency;
        double inSubset = (double) counts.subsetSize;
        double withTerm = (double) counts.backgroundFrequency + (backgroundIsSuperset ? 0 : both);
        double all = (double) counts.backgroundSize + (backgroundIsSuperset ? 0 : inSubset);
        return switch (heuristic) {
            case PERCENTAGE -> withTerm == 0 ? 0 : both / withTerm;
            case GND -> googleDistance(both, inSubset, withTerm, all);
            case MUTUAL_INFORMATION, CHI_SQUARE -> association(both, inSubset, withTerm, all);
            case JLH, SCRIPT_HEURISTIC -> all == 0 ? 0 : growth(both / inSubset, Math.max(1, withTerm) / all);
        };
    }

    /** The absolute rise in frequency times the relative one. */
    private static double growth(double inSubset, double inBackground) {
        return inSubset > inBackground ? (inSubset - inBackground) * (inSubset / inBackground) : 0;
    }

    /** Cilibrasi and Vitányi's normalized distance, turned so that a higher score is closer. */
    private static double googleDistance(double both, double inSubset, double withTerm, double all) {
        if (both == 0) {
            return 0;
        }
        if (both == inSubset && both == withTerm) {
            return 1;
        }
        double distance = (Math.log(Math.max(inSubset, withTerm)) - Math.log(both))
                / (Math.log(all) - Math.log(Math.min(inSubset, withTerm)));
        return Math.exp(-distance);
    }

    /** Measures on the two-by-two table of having the term against being in the subset. */
    private double association(double both, double inSubset, double withTerm, double all) {
        double termOnly = withTerm - both;
        double subsetOnly = inSubset - both;
        double neither = all - inSubset - termOnly;
        if (!includeNegatives && both / inSubset < termOnly / (all - inSubset)) {
            return Double.NEGATIVE_INFINITY;
        }
        if (heuristic == Heuristic.CHI_SQUARE) {
            double difference = both * neither - termOnly * subsetOnly;
            return all * difference * difference / (inSubset * withTerm * (all - inSubset) * (all - withTerm));
        }
        double nats = information(both, inSubset, withTerm, all)
                + information(subsetOnly, inSubset, all - withTerm, all)
                + information(termOnly, all - inSubset, withTerm, all)
                + information(neither, all - inSubset, all - withTerm, all);
        return nats / Math.log(2);
    }

    private static double information(double cell, double row, double column, double all) {
        return cell <= 0 ? 0 : cell / all * Math.log(all * cell / (row * column));
    }
}
