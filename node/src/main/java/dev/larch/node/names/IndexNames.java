package dev.larch.node.names;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The rules for the names of indices, aliases, templates, repositories and snapshots. */
public final class IndexNames {
    /** The one index that Larch keeps for itself. */
    public static final String TASK_RESULTS = ".tasks";

    private static final String FORBIDDEN = " \"*\\<|,>/?";
    private static final int MAX_BYTES = 255;
    private static final int NUMBER_WIDTH = 6;

    private IndexNames() {}

    static void checkIndex(String name) {
        String problem = problem(name);
        if (problem == null && !name.toLowerCase(Locale.ROOT).equals(name)) {
            problem = "must be lowercase";
        }
        if (problem != null) {
            throw invalidIndex(name, problem);
        }
    }

    /**
     * Counts up the number that ends the name of an index. A name made by date math is made by it again.
     *
     * @param provided the name as the request for the index gave it
     */
    public static String successor(String name, String provided) {
        boolean dateMath = DateMathNames.isDateMath(provided);
        String numbered = dateMath ? provided.substring(0, provided.length() - 1) : name;
        int dash = numbered.lastIndexOf('-');
        String digits = numbered.substring(dash + 1);
        if (dash < 0 || !digits.matches("[0-9]+")) {
            throw LarchException.illegalArgument("index name [" + provided + "] does not match pattern '^.*-\\d+$'");
        }
        String number = new BigInteger(digits).add(BigInteger.ONE).toString();
        return numbered.substring(0, dash + 1)
                + "0".repeat(Math.max(0, NUMBER_WIDTH - number.length()))
                + number
                + (dateMath ? ">" : "");
    }

    public static void checkAlias(String name, AliasMetadata alias) {
        if (name.isBlank()) {
            throw LarchException.illegalArgument("alias name is required");
        }
        String problem = problem(name);
        if (problem != null) {
            throw invalidAlias(name, problem);
        }
        if (alias.indexRouting() != null && alias.indexRouting().contains(",")) {
            throw LarchException.illegalArgument(
                    "alias [" + name + "] has several index routing values associated with it");
        }
    }

    /** What is wrong with the characters of any name that can stand in a path; null if nothing is. */
    public static @Nullable String characterProblem(String name) {
        if (name.isEmpty()) {
            return "must not be empty";
        }
        if (name.chars().anyMatch(letter -> FORBIDDEN.indexOf(letter) >= 0)) {
            return "must not contain the following characters " + Arrays.toString(FORBIDDEN.toCharArray());
        }
        return name.contains("#") ? "must not contain '#'" : null;
    }

    private static @Nullable String problem(String name) {
        String problem = characterProblem(name);
        if (problem != null) {
            return problem;
        }
        if (name.contains(":")) {
            return "must not contain ':'";
        }
        if ("_-+".indexOf(name.charAt(0)) >= 0) {
            return "must not start with '_', '-', or '+'";
        }
        int bytes = name.getBytes(StandardCharsets.UTF_8).length;
        if (bytes > MAX_BYTES) {
            return "index name is too long, (" + bytes + " > " + MAX_BYTES + ")";
        }
        return name.equals(".") || name.equals("..") ? "must not be '.' or '..'" : null;
    }

    static LarchException invalidIndex(String name, String problem) {
        return ErrorCode.INVALID_INDEX_NAME
                .error("Invalid index name [" + name + "], " + problem)
                .withIndex(name, ClusterState.UNKNOWN_UUID);
    }

    static LarchException invalidAlias(String name, String problem) {
        return ErrorCode.INVALID_ALIAS_NAME.error("Invalid alias name [" + name + "], " + problem);
    }
}
