package dev.larch.search.suggest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;

/** A language model: how likely a word is after up to two others, also where that sequence was never seen. */
public sealed interface Smoothing {
    /**
     * What is known of a word and those before it.
     *
     * @param length how many words the sequence has, 1 to 3
     * @param word how often the last word occurs
     * @param pair how often the last two occur together
     * @param pairStart how often the last but one occurs
     * @param triple how often all three occur together
     * @param tripleStart how often the first two of three occur together
     * @param occurrences the number of words in the field
     * @param distinct the number of different words in the field
     */
    record Evidence(
            int length,
            long word,
            long pair,
            long pairStart,
            long triple,
            long tripleStart,
            long occurrences,
            long distinct) {
        private static final double NEVER_ZERO = 1e-11;

        double alone() {
            return (1.0 + word) / (occurrences + distinct);
        }

        double afterOne() {
            return pair / (pairStart + NEVER_ZERO);
        }

        /** Elasticsearch divides by the count of the last two words, not of the first two, and scores follow it. */
        double afterTwo() {
            return triple / (pair + NEVER_ZERO);
        }
    }

    double likelihood(Evidence evidence);

    /** Falls back to a shorter sequence, at a discount, when the longer one was never seen. */
    record StupidBackoff(double discount) implements Smoothing {
        @Override
        public double likelihood(Evidence evidence) {
            if (evidence.length == 1) {
                return evidence.alone();
            }
            if (evidence.length == 3 && evidence.triple > 0) {
                return evidence.afterTwo();
            }
            double shorter = evidence.pair > 0 ? evidence.afterOne() : discount * evidence.alone();
            return evidence.length == 3 && evidence.pair > 0 ? discount * shorter : shorter;
        }
    }

    /** Adds a constant to every count. */
    record Laplace(double alpha) implements Smoothing {
        @Override
        public double likelihood(Evidence evidence) {
            double unseen = alpha * evidence.distinct;
            return switch (evidence.length) {
                case 1 -> (alpha + evidence.word) / (evidence.occurrences + unseen);
                case 2 -> (alpha + evidence.pair) / (evidence.pairStart + unseen);
                default -> (alpha + evidence.triple) / (evidence.pair + unseen);
            };
        }
    }

    /** A weighted mean of the estimates from one, two and three words. */
    record LinearInterpolation(double trigram, double bigram, double unigram) implements Smoothing {
        @Override
        public double likelihood(Evidence evidence) {
            if (evidence.length == 1) {
                return evidence.alone();
            }
            double shorter = bigram * evidence.pair / (0.5 + evidence.pairStart) + unigram * evidence.alone();
            return evidence.length == 3 ? trigram * evidence.triple / (1.0 + evidence.tripleStart) + shorter : shorter;
        }
    }

    static Smoothing parse(JsonObject smoothing) {
        if (smoothing.isEmpty()) {
            return new StupidBackoff(0.4);
        }
        if (smoothing.size() > 1) {
            throw LarchException.parsing("only one smoothing model supported");
        }
        String name = smoothing.keys().iterator().next();
        JsonFields fields = smoothing.object(name).fields(name);
        Smoothing model = switch (name) {
            case "stupid_backoff" -> new StupidBackoff(fields.doubleValue("discount", 0.4));
            case "laplace" -> new Laplace(fields.doubleValue("alpha", 0.5));
            case "linear", "linear_interpolation" -> interpolation(fields);
            default ->
                throw LarchException.illegalArgument("suggester[phrase] doesn't support object field [" + name + "]");
        };
        fields.finish();
        return model;
    }

    private static Smoothing interpolation(JsonFields fields) {
        double trigram = fields.doubleValue("trigram_lambda", 0);
        double bigram = fields.doubleValue("bigram_lambda", 0);
        double unigram = fields.doubleValue("unigram_lambda", 0);
        if (trigram < 0 || bigram < 0 || unigram < 0 || Math.abs(trigram + bigram + unigram - 1) > 0.001) {
            throw LarchException.illegalArgument("linear smoothing lambdas must be positive and sum to 1");
        }
        return new LinearInterpolation(trigram, bigram, unigram);
    }
}
