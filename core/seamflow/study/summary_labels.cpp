#include "seamflow/study/summary_labels.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <sstream>

#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

/// In the order of Statistic. Letters beyond ASCII keep their case, so such words stand here in each.
constexpr std::array<std::string_view, 5> statistic_words{
    " total totals subtotal sum sums Σ ∑ summe gesamt gesamtsumme zwischensumme insgesamt gesamtergebnis "
    "ergebnis "
    "somme totaux totale somma suma soma totaal som summa totalt yhteensä razem celkem součet toplam "
    "összesen "
    "итого Итого ИТОГО всего Всего сумма Сумма Σύνολο 合计 总计 總計 合計 小计 小計 합계 المجموع ",
    " mean means average averages avg mittel mittelwert durchschnitt Ø ø ⌀ moyenne media média promedio "
    "gemiddelde "
    "medel medelvärde gennemsnit gjennomsnitt keskiarvo średnia Średnia průměr ortalama átlag Átlag среднее "
    "Среднее "
    "平均 平均值 平均値 평균 المتوسط ",
    " min minimum mínimo minimo минимум Минимум 最小 最小值 最小値 ",
    " max maximum máximo massimo максимум Максимум 最大 最大值 最大値 ",
    " median médiane mediana медиана Медиана 中位数 中央値 sd std stdev stddev dev deviation sem variance "
    "varianz "
    "stabw standardabweichung écart Écart desviación desvio deviazione 标准差 標準偏差 count anzahl "};

/// What a label may have beside its statistic.
constexpr std::string_view label_fillers =
    " grand sub overall all of value values standard type général general generale geral estándar padrão ";

bool has_word(std::string_view words, const std::string& word) {
    return words.find(' ' + word + ' ') != std::string_view::npos;
}

}  // namespace

std::optional<SummaryLabel> summary_label_in(const std::string& cell) {
    constexpr std::string_view wide_colon = "：";
    std::string text = lower_case(cell.substr(0, cell.find(wide_colon)));
    std::ranges::replace_if(
        text, [](unsigned char letter) { return std::ispunct(letter) != 0; }, ' ');
    std::optional<Statistic> statistic;
    bool is_whole_cell = true;
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        const auto* found = std::ranges::find_if(statistic_words,
                                                 [&](std::string_view list) { return has_word(list, word); });
        if (found == statistic_words.end()) {
            is_whole_cell = is_whole_cell && has_word(label_fillers, word);
        } else if (!statistic) {
            statistic = static_cast<Statistic>(found - statistic_words.begin());
        }
    }
    return statistic ? std::optional(SummaryLabel{*statistic, cell, is_whole_cell}) : std::nullopt;
}

}  // namespace seamflow
