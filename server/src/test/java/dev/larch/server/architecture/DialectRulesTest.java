package dev.larch.server.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.larch.search.query.dsl.QueryParsers;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Versions of Elasticsearch end at the dialects, and what a dialect decides travels in the request. */
class DialectRulesTest {
    /** Such as Version2, Es6, V8, OpenSearch, or a package v2. Names like Murmur3, Lz4 and Ipv6 are no versions. */
    private static final String NAMES_A_VERSION =
            ".*((Version|Elasticsearch|Es|ES|V)\\d|OpenSearch|\\.(version|elasticsearch|es|v)\\d|\\.opensearch).*";

    @Test
    void noClassBelowTheServerIsNamedForAVersion() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.larch.server..")
                .should()
                .haveNameMatching(NAMES_A_VERSION)
                .check(MainClasses.ALL);
    }

    @Test
    void nothingInTheServerRidesInAScopedValue() {
        noClasses()
                .that()
                .resideInAPackage("dev.larch.server..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ScopedValue.class, ThreadLocal.class)
                .check(MainClasses.ALL);
    }

    @Test
    void noStepKnowsAnother() {
        slices().matching("dev.larch.server.dialect.(version*)..")
                .should()
                .notDependOnEachOther()
                .check(MainClasses.ALL);
    }

    @Test
    void theWalkerKnowsEveryPartOfASearchThatParsesAQuery() {
        List<String> parsers = MainClasses.ALL.get(QueryParsers.class).getDirectDependenciesToSelf().stream()
                .map(dependency -> dependency.getOriginClass())
                .filter(origin -> origin.getPackageName().startsWith("dev.larch.search."))
                .map(JavaClass::getSimpleName)
                .distinct()
                .toList();
        assertThat(parsers)
                .as(
                        "a part of a search that holds a query needs a place in search.rewrite.Places, and then a name here")
                .isNotEmpty()
                .isSubsetOf(
                        "FilterSpec",
                        "FiltersSpec",
                        "GeoGrid",
                        "HighlightOptions",
                        "PercolatorQueryCheck",
                        "PhraseSuggester",
                        "RescoreRequest",
                        "SearchRequest",
                        "SignificantTermsSpec",
                        "SortParser",
                        "StoredQueriesSpec");
    }
}
