package dev.larch.node.names;

import static dev.larch.node.fixtures.States.index;
import static dev.larch.node.fixtures.States.stateOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.IndexMetadata;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameTableTest {
    private static NameTable table(String aliasesOfFirst, String aliasesOfSecond) {
        return new NameTable(stateOf(index("first", "{}", aliasesOfFirst), index("second", "{}", aliasesOfSecond)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'a':{}}                       | {}                            | first
            {'a':{'is_write_index':false}} | {}                            |
            {'a':{}}                       | {'a':{}}                      |
            {'a':{}}                       | {'a':{'is_write_index':true}} | second
            {'a':{'is_write_index':false}} | {'a':{}}                      |
            """)
    void anAliasWritesToItsMarkedOrOnlyIndex(String ofFirst, String ofSecond, String expected) {
        IndexMetadata written = table(ofFirst, ofSecond).find("a").writeIndex();

        assertThat(written == null ? null : written.name()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            first  | index [first/first-uuid] already exists
            a      | already exists as alias
            Upper  | must be lowercase
            _under | must not start with '_'
            a*     | must not contain the following characters
            a:b    | must not contain ':'
            ..     | must not be '.' or '..'
            """)
    void aNewIndexNeedsAFreeAndWellFormedName(String name, String reason) {
        NameTable table = table("{'a':{}}", "{}");

        assertThatThrownBy(() -> table.checkFreeForIndex(name)).hasMessageContaining(reason);
    }

    @Test
    void theLengthOfANameIsCountedInBytes() {
        NameTable table = table("{}", "{}");

        assertThatCode(() -> table.checkFreeForIndex("a".repeat(255))).doesNotThrowAnyException();
        assertThatThrownBy(() -> table.checkFreeForIndex("é".repeat(128))).hasMessageContaining("256 > 255");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'second':{}}                 | {}                            | an index exists with the same name
            {'a':{'is_write_index':true}} | {'a':{'is_write_index':true}} | more than one write index [first,second]
            {'a':{'is_hidden':true}}      | {'a':{}}                      | must have the same is_hidden setting
            """)
    void anAliasMayNotContradictItself(String ofFirst, String ofSecond, String reason) {
        NameTable table = table(ofFirst, ofSecond);

        assertThatThrownBy(() -> table.checkAliases(List.of("first", "second", "a")))
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            logs-1 logs-1 logs-000002
            a-b-000999 a-b-000999 a-b-001000
            logs-99999999999999999999 logs-99999999999999999999 logs-100000000000000000000
            logs-2024.03.22-7 <logs-{now/d}-7> <logs-{now/d}-000008>
            """)
    void theSuccessorOfAnIndexCountsUp(String name, String provided, String expected) {
        assertThat(IndexNames.successor(name, provided)).isEqualTo(expected);
    }

    @Test
    void theLastAliasPatternThatMatchesDecides() {
        AliasPatterns patterns = new AliasPatterns(List.of("gone", "named", "a*", "-ab*", "abc", "-gone"));

        assertThat(List.of("a", "ab", "abc", "b")).filteredOn(patterns::matches).containsExactly("a", "abc");
        assertThat(patterns.missingFrom(Set.of("abc"))).containsExactly("named");
    }
}
