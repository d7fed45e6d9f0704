package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import dev.larch.server.transfer.input.TableOptions.DateOrder;
import dev.larch.server.transfer.input.TableOptions.DecimalMark;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What all the values of a column have in common, from which its type follows. */
final class ColumnProfile {
    /** In a column of numbers, dates or booleans these mean that there is no value. */
    private static final Set<String> NO_VALUE = Set.of(
            "na", "n/a", "null", "none", "nan", "-", "–", "\\n", "#n/a", "#div/0!", "#ref!", "#value!", "#num!",
            "#name?", "#null!");

    private static final int LONGEST_NO_VALUE = 7;
    private static final Pattern AMOUNT = Pattern.compile("-?\\p{Sc} ?-?\\d[\\d.,]*|-?\\d[\\d.,]* ?[\\p{Sc}%]");
    private static final Pattern DATE_NAME = Pattern.compile("(?i)(.*[ _])?(date|day|time|when|datum)([ _].*)?");
    private static final Pattern DAY_COUNT = Pattern.compile("[2-5]\\d{4}([.,]\\d+)?");

    final String name;
    final Readings<DecimalMark> numbers = new Readings<>(DecimalMark.class, NumberSpelling::parse);
    final Readings<DateOrder> dates = new Readings<>(DateOrder.class, DateSpelling::parse);
    private final boolean keepsText;
    private final Set<DecimalMark> fractional = EnumSet.noneOf(DecimalMark.class);
    private boolean booleans = true;
    private boolean hasValues;
    private String firstValue = "";

    ColumnProfile(String name, TableOptions options) {
        this.name = name;
        this.keepsText = options.textColumns().contains(name) || name.equals("_id");
        numbers.restrictTo(options.decimalMark());
        dates.restrictTo(options.dateOrder());
    }

    static boolean looksLikeData(String cell) {
        return Arrays.stream(DecimalMark.values()).anyMatch(mark -> NumberSpelling.parse(cell, mark) != null)
                || Arrays.stream(DateOrder.values()).anyMatch(order -> DateSpelling.parse(cell, order) != null);
    }

    static boolean meansNoValue(String cell) {
        return cell.length() <= LONGEST_NO_VALUE && NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    void add(String value, long line) {
        if (keepsText || value.isEmpty() || meansNoValue(value)) {
            return;
        }
        firstValue = hasValues ? firstValue : value;
        hasValues = true;
        booleans &= value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
        numbers.add(value, line);
        dates.add(value, line);
        for (DecimalMark mark : numbers.possible()) {
            if (value.indexOf(mark == DecimalMark.POINT ? '.' : ',') >= 0
                    || value.indexOf('e') >= 0
                    || value.indexOf('E') >= 0) {
                fractional.add(mark);
            }
        }
    }

    boolean isNumeric() {
        return hasValues && !numbers.possible().isEmpty();
    }

    /** Settles the type. What the column leaves open follows the rest of the file, if that is known. */
    TableColumn settle(@Nullable DecimalMark usualMark, @Nullable DateOrder usualOrder, Consumer<String> notices) {
        if (hasValues && booleans) {
            return new TableColumn(name, "boolean", value -> value.toLowerCase(Locale.ROOT));
        }
        if (isNumeric()) {
            if (DATE_NAME.matcher(name).matches()
                    && DAY_COUNT.matcher(firstValue).matches()) {
                notices.accept("Column \"" + name + "\" is loaded as numbers, such as " + firstValue + ". If they are a"
                        + " spreadsheet's dates, format them as dates there and save again.");
            }
            DecimalMark mark = choose(
                    numbers,
                    usualMark,
                    "has a decimal mark or a mark between thousands",
                    "--decimal point or --decimal comma");
            return new TableColumn(
                    name, fractional.contains(mark) ? "double" : "long", value -> NumberSpelling.parse(value, mark));
        }
        if (hasValues && !dates.possible().isEmpty()) {
            DateOrder order =
                    choose(dates, usualOrder, "has the day or the month first", "--date-order dmy or --date-order mdy");
            return new TableColumn(name, "date", value -> DateSpelling.parse(value, order));
        }
        String spoiler = numbers.spoiler() == null ? dates.spoiler() : numbers.spoiler();
        if (spoiler == null && AMOUNT.matcher(firstValue).matches()) {
            spoiler = "the unit in \"" + firstValue + "\"";
        }
        if (spoiler != null) {
            notices.accept("Column \"" + name + "\" is loaded as text, because of " + spoiler + ".");
        }
        return new TableColumn(name, TableColumn.TEXT, value -> value);
    }

    private <W extends Enum<W>> W choose(Readings<W> readings, @Nullable W usual, String doubt, String flags) {
        if (readings.ambiguous() == null) {
            return readings.possible().iterator().next();
        }
        if (usual == null) {
            throw LarchException.illegalArgument(
                    "nothing in the file tells whether " + readings.ambiguous() + " (column \"" + name + "\") " + doubt
                            + ". Settle it with " + flags + ", or keep the column as written with --text.");
        }
        return usual;
    }
}
