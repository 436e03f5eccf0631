package org.macroion.theory;

/**
 * A reason to doubt a result that was computed all the same.
 *
 * @param code a stable name for programs
 * @param message a sentence for people
 */
public record Warning(String code, String message) {}
