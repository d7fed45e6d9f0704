package dev.larch.search.query;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How many edits a term may be away: none below {@code oneFrom} characters, and two from {@code twoFrom} on. */
public record Fuzziness(int oneFrom, int twoFrom) {
    public static final Fuzziness AUTO = new Fuzziness(3, 6);

    public static @Nullable Fuzziness read(JsonFields fields) {
        String text = fields.string("fuzziness");
        return text == null ? null : parse(text);
    }

    /** Reads 0, 1, 2, {@code AUTO} or {@code AUTO:low,high}. A larger number counts as 2. */
    public static Fuzziness parse(String text) {
        String upper = text.toUpperCase(Locale.ROOT);
        if (upper.equals("AUTO")) {
            return AUTO;
        }
        if (upper.startsWith("AUTO:")) {
            List<String> limits = Scalars.splitCommas(upper.substring("AUTO:".length()));
            if (limits.size() != 2) {
                throw ErrorCode.PARSE.error("failed to find low and high distance values");
            }
            Fuzziness auto = new Fuzziness(Integer.parseInt(limits.getFirst()), Integer.parseInt(limits.getLast()));
            if (auto.oneFrom < 0 || auto.oneFrom > auto.twoFrom) {
                throw LarchException.illegalArgument("fuzziness wrongly configured, must be: lowDistance > 0,"
                        + " highDistance > 0 and lowDistance <= highDistance ");
            }
            return auto;
        }
        double edits = Scalars.parseNumber(text, "fuzziness").doubleValue();
        if (!(edits >= 0)) {
            throw LarchException.illegalArgument("fuzziness cannot be [" + text + "]");
        }
        return new Fuzziness(edits >= 1 ? 0 : Integer.MAX_VALUE, edits >= 2 ? 0 : Integer.MAX_VALUE);
    }

    public int edits(String term) {
        int length = term.codePointCount(0, term.length());
        if (length >= twoFrom) {
            return 2;
        }
        return length >= oneFrom ? 1 : 0;
    }
}
