// The four pages of fixtures/three-modes.yaml for typst, in the same text font and sizes.
// compare.py fills in MODES with each device's figures, already worked out.
#set document(title: "RF exposure", date: none)
#set page(paper: "a4", margin: 56pt, footer: context align(center, text(9pt)[Page #counter(page).display() of #counter(page).final().first()]))
#set text(font: "Libertinus Serif", size: 11pt)
#let ruled(left, right) = text(10.5pt, table(columns: (1fr, 1fr), inset: 7pt, stroke: 0.5pt, left, right))

= RF EXPOSURE
FCC KDB 447498 D01 General RF Exposure Guidance v06 was used as the guidance.

== SAR test exclusion considerations
*Step.1* (clause 4.3.1(a)) From 100 MHz to 6 GHz, at test separation distances ≤ 50 mm, SAR testing is excluded when:
$ "max. power of channel, including tune-up tolerance (mW)" / "min. test separation distance (mm)" times sqrt(f("GHz")) $
$ <= 3.0 "for 1-g SAR, and" <= 7.5 "for 10-g extremity SAR" $
*Step.2* (clause 4.3.1(b)) From 100 MHz to 6 GHz, at test separation distances > 50 mm, SAR testing is excluded when the power is no more than these thresholds:

*Step.2-1* From 100 MHz to 1 500 MHz:
$ [P_50 + ("test separation distance" - 50 "mm") times f("MHz") / 150] "mW" $
*Step.2-2* Above 1 500 MHz, up to 6 GHz:
$ [P_50 + ("test separation distance" - 50 "mm") times 10] "mW" $
where:
- $f$ is the transmit frequency of the RF channel.
- Power and distance are rounded to the nearest mW and mm before the calculation.
- The result is rounded to one decimal place for the comparison.
- The values 3.0 (1-g) and 7.5 (10-g) are the numeric thresholds. $P_50$ is the power that the numeric threshold allows at 50 mm.
- Step.1 applies only from 100 MHz to 6 GHz, and at a minimum test separation distance ≤ 50 mm.
- A minimum test separation distance under 5 mm is taken as 5 mm (clause 4.1(f)).

#let mode(name, low, high, ghz, measured, target, tolerance, most, least, apart, mw, exact, whole, value, rounded) = [
  #pagebreak()
  == SAR test exclusion considerations : #name
  - Frequency Range : #low MHz \~ #high MHz
  - Measured RF Maximum Output Power (Avg.) : #measured dBm
  - Target Power & Tolerance : #target dBm & ± #tolerance dB \ (Maximum : #most dBm & Minimum : #least dBm)
  - *Maximum Output Power for the Calculation :* #most dBm

  The EUT is used with a separation of #apart mm or less between the antenna and the user's body. That allows contact, so the least distance of 5 mm applies. The assessment under KDB 447498 D01 v06, 4.3.1 a) follows.

  #ruled[$P$ = #underline(most) dBm = #underline(mw) mW][*NOTE* \ $P$ : Max. tune-up power (dBm)]

  === Power Density at the specific separation
  #ruled[
    $ S &= P("mW") / R times sqrt(f("GHz")) \ &= #mw / 5.00 times sqrt(#ghz) \ &= #value $
    NOTE : The worst case is the highest frequency, #high MHz. $S$ is calculated from the unrounded power, #exact mW.
  ][
    *NOTE* \ $S$ : Exclusion value, which is compared with the numeric threshold \ $P$(mW) : Max. tune-up power (mW) \
    $R$ : Distance to the center of radiation of the antenna (#underline[5.00] mm) \ $f$(GHz) : RF channel transmit frequency in GHz
  ]

  === RF Exposure Compliance Issue
  With the power and the distance rounded to #whole mW and 5 mm, the result to one decimal place is *#rounded ≤ 3.0*, the numeric threshold for 1-g SAR.

  Therefore, SAR evaluation of the EUT is not required in this mode.
]

MODES
