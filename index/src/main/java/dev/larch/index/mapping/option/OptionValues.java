package dev.larch.index.mapping.option;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options of one field, as read from its mapping. Immutable. */
public final class OptionValues {
    private final List<Option<?>> declared;
    private final Map<String, Object> given;
    /** Also has the options that were given with their default value. */
    private final Set<String> named;

    private OptionValues(List<Option<?>> declared, Map<String, Object> given, Set<String> named) {
        this.named = Set.copyOf(named);
        this.declared = declared;
        this.given = given;
    }

    /** Reads the declared options, and leaves other keys unread for the caller to refuse. */
    public static OptionValues read(List<Option<?>> declared, JsonFields fields) {
        Map<String, Object> given = new HashMap<>();
        Set<String> named = new HashSet<>();
        for (Option<?> option : declared) {
            Json json = fields.get(option.name());
            if (json != null) {
                named.add(option.name());
                Object value = option.read(json);
                if (option.isWorthKeeping(value)) {
                    given.put(option.name(), value);
                }
            }
        }
        return new OptionValues(declared, Map.copyOf(given), named);
    }

    /** The value of an option that has a default. */
    public <T> T get(Option<T> option) {
        return Objects.requireNonNull(find(option), option.name());
    }

    /** The given value, else the default, else null. */
    @SuppressWarnings("unchecked") // A value under an option's name was made by that option's reader.
    public <T> @Nullable T find(Option<T> option) {
        T value = (T) given.get(option.name());
        return value == null ? option.fallback() : value;
    }

    public boolean isGiven(Option<?> option) {
        return given.containsKey(option.name());
    }

    public boolean declares(Option<?> option) {
        return declared.contains(option);
    }

    /** These options, with those that the update gives in their place. */
    public OptionValues overlaidWith(OptionValues update) {
        Map<String, Object> merged = new HashMap<>(given);
        merged.keySet().removeAll(update.named);
        merged.putAll(update.given);
        return new OptionValues(declared, merged, merged.keySet());
    }

    /** These options, but with the values that the listed ones have in another field. */
    public OptionValues keeping(OptionValues other, List<Option<?>> kept) {
        Map<String, Object> merged = new HashMap<>(given);
        kept.forEach(option -> merged.compute(option.name(), (name, _) -> other.given.get(name)));
        return new OptionValues(declared, merged, merged.keySet());
    }

    /** One message for each option that an update would change and may not. */
    public List<String> conflictsWith(OptionValues update) {
        List<String> conflicts = new ArrayList<>();
        declared.forEach(option -> addConflict(option, update, conflicts));
        return conflicts;
    }

    private <T> void addConflict(Option<T> option, OptionValues update, List<String> conflicts) {
        T from = find(option);
        T to = update.find(option);
        if (!Objects.equals(from, to) && !option.mayChange(from, to)) {
            conflicts.add(
                    "Cannot update parameter [" + option.name() + "] from [" + show(from) + "] to [" + show(to) + "]");
        }
    }

    private static String show(@Nullable Object value) {
        return value instanceof JsonString(String text) ? text : String.valueOf(value);
    }

    public void writeTo(JsonObject.Builder json, boolean withDefaults) {
        for (Option<?> option : declared) {
            if (withDefaults || option.isAlwaysPrinted() || isGiven(option)) {
                json.put(option.name(), find(option));
            }
        }
    }
}
