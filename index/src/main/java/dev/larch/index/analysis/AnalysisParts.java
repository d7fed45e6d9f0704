package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The tokenizers and filters that an index can name: those of its settings, then the built-in ones. */
final class AnalysisParts {
    private static final int MAX_FILTER_DEPTH = 10;
    /** Each filter calls the next, so a chain is as deep on the stack as it is long. */
    private static final int MAX_FILTERS = 500;

    private final Settings indexSettings;
    private final Path configFolder;
    private final Map<String, CharFilterPart> charFilters = new HashMap<>();
    private final Map<String, TokenizerPart> tokenizers = new HashMap<>();
    private final Map<String, FilterRecipe> filters = new HashMap<>();

    AnalysisParts(Settings indexSettings, Path configFolder) {
        this.indexSettings = indexSettings;
        this.configFolder = configFolder;
        declare("char_filter", CharFilterTable::create, charFilters);
        declare("tokenizer", TokenizerTable::create, tokenizers);
        declare("filter", TokenFilterTable::create, filters);
    }

    private <T> void declare(String kind, Table<T> table, Map<String, T> declared) {
        indexSettings.groups("index.analysis." + kind + ".").forEach((name, settings) -> {
            String type = settings.get("type");
            if (type == null) {
                throw LarchException.illegalArgument(
                        kind + " [" + name + "] must specify either an analyzer type, or a tokenizer");
            }
            T part = table.create(type, options(name, settings));
            if (part == null) {
                throw LarchException.illegalArgument("Unknown " + kind + " type [" + type + "] for [" + name + "]");
            }
            declared.put(name, part);
        });
    }

    PartOptions options(String name, Settings settings) {
        return new PartOptions(name, settings, indexSettings, configFolder);
    }

    ChainAnalyzer customAnalyzer(PartOptions options) {
        String owner = "Custom Analyzer [" + options.name() + "] ";
        if (!options.has("tokenizer")) {
            throw LarchException.illegalArgument(owner + "must be configured with a tokenizer");
        }
        return chain(
                names(options, "char_filter"),
                Json.of(options.required("tokenizer")),
                names(options, "filter"),
                options.integer("offset_gap", 1, 0),
                (kind, name) -> owner + "failed to find " + kind + " under name [" + name + "]");
    }

    ChainAnalyzer customNormalizer(PartOptions options) {
        String owner = "Custom normalizer [" + options.name() + "] ";
        if (options.has("tokenizer")) {
            throw LarchException.illegalArgument(owner + "cannot configure a tokenizer");
        }
        ChainAnalyzer chain = chain(
                names(options, "char_filter"),
                null,
                names(options, "filter"),
                1,
                (kind, name) -> owner + "failed to find " + kind + " under name [" + name + "]");
        return checkNormalizer(chain, owner);
    }

    static ChainAnalyzer checkNormalizer(ChainAnalyzer chain, String owner) {
        for (CharFilterPart filter : chain.charFilters()) {
            if (!filter.normalizing()) {
                throw LarchException.illegalArgument(owner + "may not use char filter [" + filter.name() + "]");
            }
        }
        for (TokenFilterPart filter : chain.filters()) {
            if (!filter.normalizing()) {
                throw LarchException.illegalArgument(owner + "may not use filter [" + filter.name() + "]");
            }
        }
        return chain;
    }

    private static List<Json> names(PartOptions options, String key) {
        return options.list(key).stream().map(Json::of).toList();
    }

    /**
     * Builds a chain from parts that are each a name or a definition.
     *
     * @param tokenizer null to keep the text whole
     * @param notFound words the error from the kind of part and its name
     */
    ChainAnalyzer chain(
            List<Json> charFilterParts,
            @Nullable Json tokenizer,
            List<Json> filterParts,
            int offsetGap,
            BinaryOperator<String> notFound) {
        if (charFilterParts.size() + filterParts.size() > MAX_FILTERS) {
            throw LarchException.illegalArgument("an analyzer may have at most " + MAX_FILTERS + " filters");
        }
        ChainAnalyzer chain = new ChainAnalyzer(
                charFilterParts.stream()
                        .map(part -> find("char_filter", part, charFilters, CharFilterTable::create, notFound))
                        .toList(),
                tokenizer == null
                        ? TokenizerPart.KEYWORD
                        : find("tokenizer", tokenizer, tokenizers, TokenizerTable::create, notFound),
                List.of(),
                offsetGap);
        AtomicInteger budget = new AtomicInteger(MAX_FILTERS);
        for (Json part : filterParts) {
            chain = chain.followedBy(filter(part, chain, 0, budget, notFound));
        }
        return chain;
    }

    private TokenFilterPart filter(
            Json part, ChainAnalyzer before, int depth, AtomicInteger budget, BinaryOperator<String> notFound) {
        if (depth > MAX_FILTER_DEPTH || budget.decrementAndGet() < 0) {
            throw LarchException.illegalArgument("the filter " + part + " contains itself or too many other filters");
        }
        return find("filter", part, filters, TokenFilterTable::create, notFound)
                .after(before, (name, chain) -> filter(Json.of(name), chain, depth + 1, budget, notFound));
    }

    private <T> T find(
            String kind, Json reference, Map<String, T> declared, Table<T> table, BinaryOperator<String> notFound) {
        String name;
        T part;
        if (reference instanceof JsonObject definition) {
            Settings settings = Settings.from(definition);
            name = settings.get("type");
            if (name == null) {
                throw LarchException.illegalArgument(
                        "Missing [type] setting for anonymous " + kind + ": " + definition);
            }
            part = table.create(name, options("__anonymous__" + name, settings));
        } else {
            name = reference.asString(kind);
            part = declared.containsKey(name) ? declared.get(name) : table.create(name, PartOptions.none(name));
        }
        if (part == null) {
            throw LarchException.illegalArgument(notFound.apply(kind, name));
        }
        return part;
    }

    /** Makes a part of a type, or returns null for an unknown type. */
    private interface Table<T> {
        @Nullable
        T create(String type, PartOptions options);
    }
}
