/** Typed settings: each is declared once, with its default and its checks. */
package dev.larch.common.settings;
