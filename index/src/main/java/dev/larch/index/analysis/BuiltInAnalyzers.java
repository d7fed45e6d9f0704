package dev.larch.index.analysis;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.analysis.Analyzer;
import org.jspecify.annotations.Nullable;

/**
 * The analyzers that need no settings: a fixed table of constants, each built when it is first named. Indices share
 * them, and with them the token streams that each thread reuses.
 */
final class BuiltInAnalyzers {
    private static final Map<String, Constant> BY_NAME = table("""
            default standard keyword whitespace simple stop classic chinese pattern fingerprint snowball
            arabic armenian basque bengali brazilian bulgarian catalan cjk czech danish dutch english estonian
            finnish french galician german greek hindi hungarian indonesian irish italian latvian lithuanian
            norwegian persian portuguese romanian russian sorani spanish swedish thai turkish
            """);

    private BuiltInAnalyzers() {}

    private static Map<String, Constant> table(String names) {
        Map<String, Constant> table = new HashMap<>();
        for (String name : names.replace('\n', ' ').strip().split(" ", -1)) {
            table.put(name, new Constant(name));
        }
        return Collections.unmodifiableMap(table);
    }

    /** A type that is no longer supported fails with its reason. */
    static @Nullable NamedAnalyzer find(String name) {
        Constant constant = BY_NAME.get(name);
        return constant == null ? create(name) : constant.get();
    }

    private static @Nullable NamedAnalyzer create(String type) {
        Analyzer analyzer = AnalyzerTable.create(type, PartOptions.none(type));
        return analyzer == null ? null : new NamedAnalyzer(type, analyzer);
    }

    private static final class Constant {
        private final String name;
        private volatile @Nullable NamedAnalyzer analyzer;

        Constant(String name) {
            this.name = name;
        }

        NamedAnalyzer get() {
            NamedAnalyzer known = analyzer;
            return known == null ? build() : known;
        }

        private synchronized NamedAnalyzer build() {
            NamedAnalyzer built = analyzer;
            if (built == null) {
                built = Objects.requireNonNull(create(name));
                analyzer = built;
            }
            return built;
        }
    }
}
