package dev.larch.server.transfer;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.server.transfer.input.TableOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of an import that settle how a table is read. */
final class TableFlags {
    @Option(names = "--delimiter", paramLabel = "CHAR", description = "What parts the cells; 'tab' for a tab.")
    private @Nullable String delimiter;

    @Option(names = "--no-quotes", description = "Read quotes as plain text.")
    private boolean noQuotes;

    @Option(
            names = "--header-line",
            paramLabel = "N",
            description = "The line of the header; those above it are left out.")
    private @Nullable Integer headerLine;

    @Option(
            names = "--columns",
            paramLabel = "NAME",
            split = ",",
            description = "The columns of a file without a header.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
    private @Nullable String decimal;

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "How to read a date such as 03/04/2025.")
    private @Nullable String dateOrder;

    @Option(
            names = "--text",
            paramLabel = "COLUMN",
            split = ",",
            description = "Keep these columns as they are written.")
    private List<String> textColumns = new ArrayList<>();

    TableOptions toOptions(@Nullable String idColumn) {
        String mark = "tab".equals(delimiter) || "\\t".equals(delimiter) ? "\t" : delimiter;
        if (mark != null && mark.length() != 1) {
            throw LarchException.illegalArgument("--delimiter takes one character, or 'tab'");
        }
        if (headerLine != null && headerLine < 1) {
            throw LarchException.illegalArgument("--header-line counts from 1");
        }
        return new TableOptions(
                mark == null ? null : mark.charAt(0),
                !noQuotes,
                headerLine,
                columns,
                decimal == null ? null : Scalars.parseChoice(TableOptions.DecimalMark.class, decimal, "--decimal"),
                dateOrder == null ? null : Scalars.parseChoice(TableOptions.DateOrder.class, dateOrder, "--date-order"),
                textColumns,
                idColumn);
    }
}
