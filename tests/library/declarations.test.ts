import { equal } from "node:assert/strict";
import { declaredPage } from "../../src/text/encodings/declarations.ts";
import { bytes } from "../support/bytes.ts";

const HEADS: [head: string, page?: number][] = [
  ["<?xml version='1.0' encoding = 'ISO-8859-15'?>", 28605],
  ['<?xml version="1.0"?><a encoding="koi8-r"/>'],
  [`<!-- ${"licence ".repeat(999)} --><META HTTP-EQUIV=Content-Type\n CONTENT="text/html; charset=gb2312">`, 936],
  ["<!doctype html><meta charset=windows-1251>", 1251],
  ['<html><meta charset="<?= $charset ?>">'],
  ['Write <meta charset="koi8-r"> first.'],
  ['<%@ page language="java" pageEncoding="EUC-KR"%>', 949],
  ['@charset "Shift_JIS";', 932],
  ["#!/usr/bin/python\r\n# -*- coding: latin-1 -*-\r\n", 28591],
  ["# Encoding: cp866\n", 866],
  [";; -*- mode: lisp; coding: iso-latin-2-unix -*-\n", 28592],
  ["\n\n# coding: latin-1\n"],
  ['# Title\nmsgid ""\nmsgstr ""\n"Language: ru\\n"\n"Content-Type: text/plain; charset=KOI8-R\\n"\n', 20866],
  ['msgid ""\nmsgstr "Content-Type: text/plain; charset=CHARSET\\n"\n'],
  ['puts(\n"Content-Type: text/plain; charset=KOI8-R\\n");'],
  ["use strict;\n\n=encoding latin1\n", 28591],
  ["#ifdef _WIN32\r\n#pragma code_page(1250)\r\n", 1250],
  ["/*!40101 SET NAMES utf8mb4 */;", 65001],
  ["mysql_query(\"SET NAMES 'cp1251'\");", 1251],
  ["Set names for the columns."],
  ["SET client_encoding = 'WIN1250';", 1250],
  ["% \\usepackage[utf8]{inputenc}\n\\usepackage[ansinew]{inputenc}", 1252],
  ["[LangOptions]\r\nLanguageCodePage=1253\r\n", 1253],
  ["[LangOptions]\r\nLanguageCodePage=0\r\n"],
];

for (const [head, page] of HEADS) {
  Deno.test(`${JSON.stringify(head.slice(-60))} declares ${page ?? "nothing"}`, () => {
    equal(declaredPage(bytes(head)), page);
  });
}
