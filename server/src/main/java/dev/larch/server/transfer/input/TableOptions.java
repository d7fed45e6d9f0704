package dev.larch.server.transfer.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a table; whatever is null is found from the content.
 *
 * @param headerLine the line of the header, from 1
 * @param columns the names for a table that has no header
 * @param textColumns the columns to keep as they are written
 */
public record TableOptions(
        @Nullable Character delimiter,
        boolean quotes,
        @Nullable Integer headerLine,
        List<String> columns,
        @Nullable DecimalMark decimalMark,
        @Nullable DateOrder dateOrder,
        List<String> textColumns,
        @Nullable String idColumn) {

    /** What parts a number from its fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** Whether the day or the month comes first in a date such as 03/04/2025. */
    public enum DateOrder {
        DMY,
        MDY
    }
}
