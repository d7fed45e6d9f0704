package dev.larch.common.time;

import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** One way of writing a date: a named format or a pattern. Implementations are immutable. */
interface DateSyntax {
    /**
     * Returns null if the text is not in this syntax. With {@code roundUp}, parts of the time that the text leaves out
     * take their highest value. The zone applies where the text names none.
     *
     * @throws DateTimeException if the text has the right shape but names no date, such as February 30
     */
    @Nullable
    Instant parse(String text, ZoneId zone, boolean roundUp);

    String format(Instant instant, ZoneId zone);
}
