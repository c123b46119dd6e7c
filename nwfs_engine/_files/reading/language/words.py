"""Words that headings use, in the languages most often met.

Case and accents do not matter. `*` stands for any letters, and `_` joins the words of a phrase.
Each list says whether it counts anywhere in a heading or only as the whole of it, because
"Release" is a date but "Mould release" is a machine.
"""

# As the whole heading, apart from FILLER, NUMBER and NAME words.
JOB = """
    job jobs task tasks order orders batch lot work_order wo po so mo charge ticket
    auftrag* fertigungsauftrag* aufgabe los commande* ordre of tache* travail trabajo* tarea*
    pedido* orden lote ordem tarefa* trabalho ordine commessa lavoro lotto opdracht* taak
    zadani* zleceni* zamowieni* partia zakazk* ukol uloha objednavka jobb ordernummer ordrenummer
    tilaus tyo rendeles munka feladat comanda siparis* is emri pekerjaan pesanan cong_viec don_hang
    заказ* задани* задача работа партия замовлення завдання εργασια παραγγελια งาน
    工件 作业 作業 订单 訂單 任务 工单 ジョブ 注文 オーダー 작업 주문
"""
PRODUCT = """
    product products item items part parts article sku recipe model style family grade variety
    produkt* artikel* teil teile bauteil erzeugnis sorte rezept produit* piece recette reference
    producto* articulo pieza produto* peca artigo prodotto articolo pezzo onderdeel wyrob* czesc*
    detal vyrobek tuote termek produs urun parca produk san_pham ma_hang
    продукт* издели* деталь товар артикул виріб προιον สินค้า 产品 產品 零件 製品 品目 品番 제품 품목
"""
NAME = """
    name names description desc title bezeichnung benennung beschreibung nom designation
    libelle nombre descripcion nome descricao descrizione naam omschrijving nazwa opis nazev namn
    navn nimi nev megnevezes denumire ad adi isim nama ten наименование название имя назва ονομα
    名称 名稱 品名 名前 名 이름 명
"""
NUMBER = """
    no nr n num number id code ref index idx pos position seq sequence row serial s_no sl_no sr_no
    sn line_no nummer lfd numero codigo codice cod numer lp l_p kod cislo sira stt ma so_thu_tu
    номер код п_п пп 序号 编号 編號 番号 号 번호 순번
"""
FILLER = """
    of the per in for to de du des d del della di da do la le el der van w в на each unit
"""

# As the whole heading, apart from FILLER, JOB and PRODUCT words.
QUANTITY_ALONE = """
    count units pcs pieces amount demand batches lots copies repeats repetitions stk stuck szt ks
    sl qte qtd qtde cant unidades piezas pezzi шт nombre number_of_units number_of_batches
"""
DUE_ALONE = """
    delivery deliver_by ship_by need_by needed_by needed required required_by promised finish_by
    ready_by dd edd eta etd termin delai livraison entrega consegna
"""
EARLIEST_ALONE = """
    earliest* release not_before ready_time ready_date ready_from available_from available_date
    arrival r_j rj fruhest* freigabe* verfugbar_ab au_plus_tot disponible_le mas_temprano
    mais_cedo liberacion liberacao lanzamiento al_piu_presto rilascio vroegst* vrijgave*
    najwczesniej* nejdrive tidigast* tidligst* aikaisin legkorabbi en_erken paling_awal som_nhat
    ранн* не_раньше 最早 释放 到达 着手可能 최조 착수가능
"""
PRIORITY_ALONE = """
    prio priorit* priorid* priorytet* urgency importance dringlichkeit oncelik uu_tien приоритет*
    пріоритет* προτεραιοτητα 优先级 优先度 优先 優先度 優先順位 優先級 優先 우선순위 우선도
"""
BATCH_ALONE = """
    batch_size lot_size batch_quantity batch_qty per_batch losgrosse chargengrosse taille_de_lot
    taille_du_lot tamano_de_lote tamano_del_lote tamanho_do_lote dimensione_lotto batchgrootte
    wielkosc_partii velikost_davky parti_buyuklugu ukuran_batch размер_партии 批量 ロットサイズ
"""
BASE_ALONE = "base_quantity base_qty basismenge quantite_de_base cantidad_base quantidade_base"
MACHINE_COUNT = """
    number no count qty quantity parallel machines stations anzahl nombre nb numero cantidad
    quantidade aantal liczba ilosc pocet antal sayisi adedi jumlah so_luong количество число
    кількість 数量 台数 数 대수 수 *anzahl
"""
MACHINE_FIGURES = """
    capacity available availability utili*ation efficiency oee cost rate operators workers staff
    kapazitat auslastung verfugbar* kosten stundensatz personal capacite cout capacidad* capacita
    coste costo custo capaciteit wydajnosc koszt* kapacita kapasite мощность загрузка 产能 能力
"""
HOLD_ALONE = "on_hold hold held gesperrt zuruckgestellt en_attente en_espera wstrzymane 保留"
OTHER_ALONE = """
    released ready available start start_time shelf_life age expiry validity haltbarkeit
    end end_time finish_time finished completion completion_time flow_time lead_time setup_time
    set_up_time changeover changeover_time idle idle_time waiting_time slack line plant site shift
    day week wk month year type class group category value volume area stock level score index
    rate speed yield margin profit wt w_j wj d_j dj beginn ende kw woche schicht
    rustzeit data media debut fin semaine inicio semana inizio fine tydzien masa zmiana koniec
    poczatek начало конец wert valeur valor valore wartosc pallets paletten palettes cartons boxes
"""

# Anywhere in a heading.
QUANTITY = """
    qty quantity quantities menge *menge anzahl stuckzahl quantite cantidad quantidade quantita
    aantal ilosc liczba_sztuk mnozstvi pocet antal antall maara kpl mennyiseg darab* cantitate
    miktar* adet kuantitas jumlah kuantiti kogus kiekis daudzums kolicina so_luong количество
    кол_во кількість ποσοτητα จำนวน كمية الكمية 数量 數量 個数 수량
"""
DUE = """
    due duedate deadline* delivery_date delivery_time ship_date shipping_date required_date
    date_required need_date promise* target_date *termin terminy lieferdatum fallig* frist
    lieferfrist echeance date_limite date_de_livraison date_livraison fecha_de_entrega
    fecha_entrega fecha_limite vencimiento plazo prazo data_de_entrega data_entrega scadenza
    data_di_consegna data_consegna leverdatum vervaldatum data_dostawy leveransdatum leveringsdato
    forfall* erapaiva toimituspaiva toimitusaika
    hatarido termen teslim* tenggat jatuh_tempo han_giao ngay_giao
    thoi_han срок* термін* дедлайн προθεσμια กำหนดส่ง 交期 交货 交貨 截止 納期 期限 납기 마감
"""
TOTAL = """
    total* subtotal* sum sums overall average avg mean median minimum maximum makespan cmax
    summe *summe gesamt* insgesamt durchschnitt* mittelwert somme totaux moyenne suma soma somma
    promedio totaal gemiddeld* razem ogolem lacznie srednia celkem soucet summa i_alt
    yhteensa osszes* toplam ortalama tong итог* всего сумма среднее разом всього συνολο รวม
    المجموع 合计 合計 总计 總計 小计 小計 总和 总时间 平均 합계 총계 소계 평균
"""
OTHER = """
    customer* client* buyer supplier vendor operator* operators worker* staff crew people
    headcount owner priority prio priorit* priorid* priorytet urgency importance rank ranking
    penalty weight weights mass price cost costs revenue date dates release_date size length width
    height depth thickness diameter temperature temp pressure capacity colour color material
    status comment* note notes remark* tardiness lateness earliness percent* efficiency
    utili*ation scrap zip sale sales hourly_rate lead_time lieferzeit durchlaufzeit
    eur usd gbp pln chf kapazitat capacite
    capacidad* capacita wydajnosc postcode phone kunde* dringlichkeit *gewicht gewichtung *preis
    *kosten *datum lange breite hohe dicke grosse durchmesser temperatur* farbe bemerkung*
    kommentar* poids prix cout longueur largeur couleur remarque* peso precio coste costo fecha
    ancho observacion* preco custo prezzo data_de data_di klant* prijs opmerking* klient* odbiorca
    waga cena koszt* uwagi dlugosc szerokosc zakaznik vaha hmotnost kund vikt pris vaegt vekt
    asiakas paino hinta vevo ugyfel suly greutate pret musteri oncelik agirlik fiyat tarih*
    pelanggan berat harga tanggal khach_hang uu_tien trong_luong khoi_luong don_gia ngay ghi_chu
    клиент* заказчик* приоритет* вес масса цена стоимость дата примечани* замовник пріоритет вага
    ціна πελατης προτεραιοτητα βαρος ลูกค้า น้ำหนัก 客户 客戶 顧客 优先
    優先 权重 重量 重み 价格 単価 成本 日期 日付 备注 備考
    释放 到达 고객 우선 중량 무게 가중치 단가 비고
"""
CHANGEOVER = """
    changeover* change_over* setup* set_up* sdst transition* rust* umrust* changement* reglage*
    cambio* troca* attrezzaggi* omstel* przezbroj* serizeni omstallning* переналад* 换型 换线 切换
    段取 교체
"""
TIME = """
    time times duration* processing proc runtime minutes hours seconds *zeit *zeiten *dauer temps
    duree tiempo* duracion tempo tempi duracao durata *tijd duur czas* cas doba tid aika kesto ido
    timp sure suresi waktu durasi thoi_gian время длительность час тривалість χρονος เวลา
    时间 時間 工时 시간
"""
MACHINE = """
    machine* mach mc station* workstation* work_cent* workcent* wc resource* equipment stage*
    maschine* anlage* arbeitsplatz stufe poste maquina* estacion etapa* estagio estacao posto
    macchin* stazione maszyn* stanowisk* etap stroj* pracoviste maskin* kone gep masina utilaj
    makine* istasyon mesin станок* машина оборудование этап верстат μηχανη เครื่อง
    机器 機器 设备 設備 机床 工位 機械 マシン 기계 설비
"""
STEP = """
    operation* op oper step* process phase routing arbeitsgang vorgang *schritt prozess etape*
    operacion* operacao proceso processo paso fase operazion* bewerking stap operacj* proces krok
    operace islem operasyon asama proses tahap cong_doan операци* операція шаг 工序 工程 阶段 공정
"""
PROCESS = """
    mix mixer mixing knead* proof* prove proving bake baking oven cool* chill* freez* pack packing
    packag* packer wrap* slic* shape shaping divid* cut cutter cutting saw sawing drill drilling
    mill milling turn turning lathe grind* weld* paint painting coat coating dry dryer drying cure
    curing wash* rins* clean* assembl* test testing inspect* check checking qc qa polish* sand
    sanding press pressing stamp* bend* form forming mould* mold* cast caster casting melt* furnace
    heat label handling rolling heating anneal* quench* temper tempering plating etch* degreas*
    anodi* fill filler
    filling capping labelling labeling seal sealing print printing laminat* fold* bind* sew sewing
    dye* iron ironing prep prepar* blend* react* filter* filtration ferment* pasteuri* sterili*
    cook cooking fry* boil* roast* weighing dosing granulat* extru* deburr* finish finishing cnc
    laser solder* reflow load loading unload* picking palleti* glaz* coding trim* punch* forg*
    tank bath booth chamber kettle robot spray* blast* harden* honing broach* rivet* glue gluing
    mischen kneten garen backen ofen kuhlen verpack* *schneiden zuschnitt sagen bohren frasen
    drehen schleifen schweissen lackier* trocknen waschen montage pruf* giessen walzen abfull*
    melange petrissage cuisson four refroidissement emballage decoupe coupe percage fraisage
    tournage soudure peinture sechage lavage controle conditionnement mezcla* amasado horno
    horneado coccion enfriado envasado empaque embalaje corte taladr* fresado torneado torno
    soldadura pintura secado lavado montaje ensambl* mistura forno embalagem montagem usinagem
    costura impasto cottura taglio foratura fresatura tornitura saldatura verniciatura montaggio
    assemblaggio collaudo imballaggio confezionamento mengen bakken snijden zagen boren lassen
    inpakken mieszanie pieczenie ciecie wiercenie frezowanie toczenie szlifowanie spawanie
    malowanie suszenie montaz pakowanie odlewanie kontrola kesim kaynak boya montaj paketleme
    dikim cat theu hoan_tat dong_goi резка сварка сборка покраска упаковка сушка выпечка замес
    токарн* фрезер* шлифов* сверл* контроль
    切割 焊接 装配 组装 包装 搅拌 烘烤 冷却 喷涂 检验 切断 溶接
    組立 塗装 検査 梱包 混合 절단 용접 조립 도장 검사 포장
"""

# Before a number, as in J1 or M1.
JOB_PREFIX = "j jb z zad"
MACHINE_PREFIX = "m mach mc mch maq st stg stn s ws wc op м"

FROM = (
    "from previous prev before predecessor von vorher de desde da van z od fra fran из от с 从 前"
)
TO = (
    "to next after following successor nach zu auf vers a hacia para naar do na till til в на 到 後"
)
START = """
    start* begin* from anfang* von debut inicio inizio aanvang poczatek rozpoczecie zacatek
    baslangic mulai bat_dau начало старт 开始 開始 시작
"""
END = """
    end finish* stop to ende* endzeit bis fin fim termino fine eind* koniec zakonczenie konec slut
    bitis selesai ket_thuc конец окончание 结束 完成 終了 종료
"""
DATE = "date day datum termin *termin fecha data tarih* tanggal ngay дата 日期 日 일"
PERIOD = """
    week wk cw month kw *woche monat semaine mois semana mes settimana mese tydzien
    tyden vecka uge viikko hafta minggu tuan недел* месяц тиждень 周 週 주차
"""
WEEKS = "weeks wks wochen semaines semanas settimane weken tygodnie veckor недель"
PIECES = """
    pc pcs pce pces piece* unit units u un ud uds und ea each item* part* st stk stck stuck teil*
    unite* unidad* pieza* pza* pz pzs pezz* peca* stuk* szt sztuk* ks kus kpl db buc adet buah cai
    sp шт штук* ед τεμ ชิ้น 件 个 個 只 台 枚 本 개
"""
LOT = """
    batch* lot lots order job run load charge los auftrag commande lote lotto orden partia parti
    партия партию 批 ロット 로트
"""
NO_PIECES = """
    shift* month* year* person* operator* worker* man cycle* schicht* monat* jahr* takt* turno*
    turni zmian* смен*
"""
MONEY = "eur usd gbp pln chf euro dollar* zl kr cost руб 元 円 원"
RATE = """
    rate rates throughput output speed leistung durchsatz ausbringung cadence debit cadencia
    velocidad* rendimiento wydajnosc производительность скорость 速度
"""
# What brackets after a machine's name hold, other than a unit.
REMARK = """
    old new big small large left right main manual hand auto* extern* intern* optional planned
    actual avg net gross hot cold wet top bottom front back rear rough fine alt neu gross klein
"""
ALTERNATIVE = (
    "alt altern* alternativ* backup second ausweich* ersatz* zamienn* альтернатив* 替代 代替"
)
NO_ORDERS = "stock* inventor* bom component* price* bestand lager* stuckliste* preis* existencias"
# As a row's label, though a column so headed is a stage.
PREPARATION = """
    preparation preparacion preparacao preparazione einricht* vorbereitung* insteltijd omsteltijd
    przygotowan* nastaveni stalltid hazirlik ayar persiapan chuan_bi наладк* подготовк* 准备 準備
    调机 준비 셋업 cleaning_time reinigungszeit temps_de_nettoyage tiempo_de_limpieza
"""
ALSO_TOTAL = "jumlah"
MATERIAL = "material materials materiale materiaal материал 物料"
# Which of a routing's times an operation takes, and which it does not.
RUNNING = "run running process* proc cycle bearbeitung* stuckzeit"
IDLE = "queue wait* move transport* lead idle warte* liege*"
ORDERS = "order* demand* plan backlog bedarf* bestell* auftr* commande* pedido* ordini заказ* 订单"
UNIT = "uom me unit units einheit unite unidad jednostka единиц* 单位 単位"
EVERY = "all any every all_machines alle tous toutes todos todas tutti wszystkie все"
FIRST = "start initial first anfang debut inicio"
OTHER_UNITS = "kg g t lb lbs mm cm ml l pcs szt stk c f eur usd gbp pln chf кг шт мм"
YES = "yes y x true 1 ✓ ✔ hold held on_hold ja j wahr oui vrai si sim tak ano evet да 是 はい"
NO = "no n false 0 nein falsch non faux nao nie ne nee nej hayir нет 否 いいえ 아니오"
