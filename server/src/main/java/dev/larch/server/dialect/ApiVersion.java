package dev.larch.server.dialect;

import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.List;

/** The versions of the API that Larch speaks. Handlers know only the native one. */
enum ApiVersion {
    V2("2.4"),
    V6("6.8"),
    NATIVE("7.10"),
    V8("8");

    private final String label;

    ApiVersion(String label) {
        this.label = label;
    }

    /** {@code what} names the setting or header in an error. */
    static ApiVersion named(String label, String what) {
        for (ApiVersion version : values()) {
            if (version.label.equals(label)) {
                return version;
            }
        }
        throw LarchException.illegalArgument("[" + what + "] must be one of " + labels() + ", not [" + label + "]");
    }

    /** As in "2.4, 6.8 or 8". */
    static String inWords() {
        List<String> labels = labels();
        return String.join(", ", labels.subList(0, labels.size() - 1)) + " or " + labels.getLast();
    }

    private static List<String> labels() {
        List<String> labels = new ArrayList<>();
        for (ApiVersion version : values()) {
            labels.add(version.label);
        }
        return labels;
    }

    String label() {
        return label;
    }
}
