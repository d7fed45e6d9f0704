/** Painless's lexer, parser and syntax tree. */
package dev.larch.script.painless.syntax;
