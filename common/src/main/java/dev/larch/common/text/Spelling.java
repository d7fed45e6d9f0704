package dev.larch.common.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Suggests what a misspelled name may have meant. */
public final class Spelling {
    private static final double MIN_SIMILARITY = 0.5;
    private static final int MAX_NAME_LENGTH = 200;
    private static final int MAX_SUGGESTIONS = 5;

    private Spelling() {}

    /** Returns {@code lead} and "did you mean [x]?", or nothing if no candidate is close. */
    public static String didYouMean(String name, Collection<String> candidates, String lead) {
        if (name.length() > MAX_NAME_LENGTH) {
            return "";
        }
        List<String> close = candidates.stream()
                .filter(candidate -> similarity(name, candidate) > MIN_SIMILARITY)
                .sorted(Comparator.<String>comparingDouble(candidate -> -similarity(name, candidate))
                        .thenComparing(Comparator.naturalOrder()))
                .limit(MAX_SUGGESTIONS)
                .toList();
        if (close.isEmpty()) {
            return "";
        }
        return lead + "did you mean " + (close.size() == 1 ? "" : "any of ") + close + "?";
    }

    private static double similarity(String left, String right) {
        int[] distances = IntStream.rangeClosed(0, right.length()).toArray();
        for (int row = 1; row <= left.length(); row++) {
            int diagonal = distances[0];
            distances[0] = row;
            for (int column = 1; column <= right.length(); column++) {
                int replace = diagonal + (left.charAt(row - 1) == right.charAt(column - 1) ? 0 : 1);
                diagonal = distances[column];
                distances[column] = Math.min(replace, Math.min(distances[column], distances[column - 1]) + 1);
            }
        }
        return 1 - (double) distances[right.length()] / Math.max(left.length(), right.length());
    }
}
