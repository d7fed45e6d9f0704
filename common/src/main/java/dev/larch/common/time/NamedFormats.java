package dev.larch.common.time;

import org.jspecify.annotations.Nullable;

/** The built-in date formats by name. Most come in a lenient and a {@code strict_} form. */
final class NamedFormats {
    private static final String STRICT = "strict_";

    private NamedFormats() {}

    static @Nullable DateSyntax find(String name) {
        if (name.equals("epoch_millis")) {
            return EpochSyntax.MILLIS;
        }
        if (name.equals("epoch_second")) {
            return EpochSyntax.SECONDS;
        }
        boolean strict = name.startsWith(STRICT);
        String layout = layout(strict ? name.substring(STRICT.length()) : name, strict);
        return layout == null ? null : new IsoSyntax(layout, strict || name.equals("iso8601"));
    }

    /** The name in snake case, for a name that old versions also took in camel case. */
    static String snakeCase(String name) {
        StringBuilder snake = new StringBuilder();
        for (char character : name.toCharArray()) {
            if (Character.isUpperCase(character)) {
                snake.append('_');
            }
            snake.append(Character.toLowerCase(character));
        }
        return snake.toString();
    }

    private static @Nullable String layout(String name, boolean strict) {
        return switch (name) {
            case "date_optional_time", "iso8601" -> "y|-M|-d|T|H?:m?:sg|Z";
            case "date_optional_time_nanos" -> "y|-M|-d|T|H?:m?:sG|Z";
            case "basic_date" -> "yMd";
            case "basic_date_time" -> "yMdTHmsfZ";
            case "basic_date_time_no_millis" -> "yMdTHmsZ";
            case "basic_ordinal_date" -> "yD";
            case "basic_ordinal_date_time" -> "yDTHmsfZ";
            case "basic_ordinal_date_time_no_millis" -> "yDTHmsZ";
            case "basic_time" -> "HmsfZ";
            case "basic_time_no_millis" -> "HmsZ";
            case "basic_t_time" -> "THmsfZ";
            case "basic_t_time_no_millis" -> "THmsZ";
            case "basic_week_date" -> "xWwe";
            case "basic_week_date_time" -> "xWweTHmsfZ";
            case "basic_week_date_time_no_millis" -> "xWweTHmsZ";
            case "date", "year_month_day" -> strict ? "y-M-d" : "y|-M|-d";
            case "date_hour" -> "y-M-dTH";
            case "date_hour_minute" -> "y-M-dTH:m";
            case "date_hour_minute_second" -> "y-M-dTH:m:s";
            case "date_hour_minute_second_fraction", "date_hour_minute_second_millis" -> "y-M-dTH:m:sf";
            case "date_time" -> strict ? "y-M-dTH:m:sGZ" : "y-M-dTH:m:sgZ";
            case "date_time_no_millis" -> strict ? "y-M-dTH:m:sZ" : "y-M-dTH:m:s|Z";
            case "hour" -> "H";
            case "hour_minute" -> "H:m";
            case "hour_minute_second" -> "H:m:s";
            case "hour_minute_second_fraction", "hour_minute_second_millis" -> "H:m:sf";
            case "ordinal_date" -> "y-D";
            case "ordinal_date_time" -> "y-DTH:m:sGZ";
            case "ordinal_date_time_no_millis" -> "y-DTH:m:sZ";
            case "time" -> "H:m:sfZ";
            case "time_no_millis" -> "H:m:sZ";
            case "t_time" -> "TH:m:sfZ";
            case "t_time_no_millis" -> "TH:m:sZ";
            case "week_date", "weekyear_week_day" -> "x-Ww-e";
            case "week_date_time" -> "x-Ww-eTH:m:sfZ";
            case "week_date_time_no_millis" -> "x-Ww-eTH:m:sZ";
            case "weekyear", "week_year" -> "x";
            case "weekyear_week" -> "x-Ww";
            case "year" -> "y";
            case "year_month" -> "y-M";
            default -> null;
        };
    }
}
